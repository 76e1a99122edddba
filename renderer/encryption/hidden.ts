import { useLocalStorage } from '@vueuse/core'

const REMEMBERED = 100

const hidden = useLocalStorage<string[]>('encryption-notices-hidden', [], { writeDefaults: false })

export function isHidden(accountId: string, notice: string): boolean {
  return hidden.value.includes(`${accountId}/${notice}`)
}

export function hide(accountId: string, notice: string): void {
  hidden.value = [...hidden.value, `${accountId}/${notice}`].slice(-REMEMBERED)
}
