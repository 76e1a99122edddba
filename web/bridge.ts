import type { Bridge } from '../client/bridge'
import { Tab } from './tab'
import { t } from './words'

function openBridge(): Bridge {
  // A page that is not secure has no locks either.
  if (!('locks' in navigator && 'indexedDB' in window)) {
    const failure = { code: 'unavailable', message: t('browser_too_old') }
    return { send: () => Promise.resolve({ ok: false, failure }), listen: () => () => undefined }
  }
  const tab = new Tab()
  tab.start()
  return {
    send: ((name, params) => tab.send(name, params)) as Bridge['send'],
    listen(listener) {
      tab.listeners.add(listener)
      return () => void tab.listeners.delete(listener)
    },
  }
}

window.parlor = openBridge()
