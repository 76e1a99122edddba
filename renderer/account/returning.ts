import { useEventListener } from '@vueuse/core'
import { onScopeDispose } from 'vue'
import { RETURN_CHANNEL } from '../../protocol/text/outside'
import { toast } from '../ui/toasts'
import { t } from './words'

const waiting: ((code: string) => void)[] = []

/** A return code that came by a link. */
export function handBack(code: string): void {
  const latest = waiting.at(-1)
  if (latest) latest(code)
  else toast(t('nobody_waits'), 'danger')
}

/** Hears the code on which a trip to a provider ends, by a link or from another tab. */
export function onReturnCode(listener: (code: string) => void): void {
  const tabs = new BroadcastChannel(RETURN_CHANNEL)
  useEventListener(tabs, 'message', ({ data }: MessageEvent<unknown>) => {
    if (typeof data === 'string') listener(data)
  })
  waiting.push(listener)
  onScopeDispose(() => {
    tabs.close()
    waiting.splice(waiting.indexOf(listener), 1)
  })
}
