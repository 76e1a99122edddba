import { useLocalStorage } from '@vueuse/core'

export const skinTone = useLocalStorage('emoji-tone', 0)
