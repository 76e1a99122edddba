import { h, type VNode } from 'vue'
import { splitLinks } from './links'

/** A render function, because a template's white space would show in pre-wrapped text. */
export default function MessageText({ text }: { text: string }): VNode {
  return h(
    'p',
    { dir: 'auto', 'data-text': '' },
    splitLinks(text).map(({ text: piece, href }) =>
      href ? h('a', { href, target: '_blank', rel: 'noreferrer' }, piece) : piece,
    ),
  )
}
