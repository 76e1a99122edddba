import { reactive, watch } from 'vue'

export interface Load {
  failed: boolean
  /** Changes with each try. As an element's key, it makes that element ask again. */
  attempt: number
  retry: () => void
}

/** Whether something failed to load. It is tried again when the server is back. */
export function useLoad(online: () => boolean): Load {
  const load: Load = reactive({
    failed: false,
    attempt: 0,
    retry: () => {
      load.failed = false
      load.attempt++
    },
  })
  watch(online, (now) => now && load.failed && load.retry())
  return load
}
