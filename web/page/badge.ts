import { t } from '../words'

/** Puts the unread count before whatever title the page sets, and on an installed page's icon. */
export function titleBadge(): (count: number) => void {
  let count = 0
  let title = document.title
  let shown = title

  function draw(): void {
    if (document.title !== shown) title = document.title
    const wanted = count > 0 ? t('title_unread', { count, title }) : title
    if (document.title !== wanted) document.title = wanted
    shown = document.title
  }

  new MutationObserver(draw).observe(document.querySelector('title')!, { childList: true })
  return (now) => {
    if (now === count) return
    count = now
    draw()
    if ('setAppBadge' in navigator) navigator.setAppBadge(count).catch(() => undefined)
  }
}
