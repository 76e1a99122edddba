import { h, type VNodeArrayChildren, type VNodeChild } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { flatten, type Markup } from '../../protocol/text/markup'
import { nameOf } from '../people/directory'
import ProfileCard from '../people/ProfileCard.vue'
import ChannelMention from './ChannelMention.vue'
import CodeBlock from './CodeBlock.vue'
import { markCode, markTerms } from './marks'
import MarkupLink from './MarkupLink.vue'
import SpoilerText from './SpoilerText.vue'

export interface Setting {
  account: AccountView
  channel: Channel | undefined
  terms: string[]
  unheard: boolean
}

const TAGS = {
  paragraph: 'p',
  quote: 'blockquote',
  item: 'li',
  strong: 'strong',
  emphasis: 'em',
  strike: 's',
}
/** A message's headings rank below the app's own. */
const HEADINGS = ['h3', 'h4', 'h5']

/** A control inside a link would do two things on one click, so names there are plain text. */
function asLabel(node: Markup): Markup {
  if (node.type === 'user' || node.type === 'channel') return { type: 'text', text: node.text }
  return 'children' in node ? { ...node, children: node.children.map(asLabel) } : node
}

function renderMention(userId: string, { account, channel }: Setting): VNodeChild {
  const classes = ['mention', { own: userId === account.me.id }]
  const name = `@${nameOf(account, userId, channel)}`
  return h(ProfileCard, { account, userId, channel }, () =>
    h('button', { type: 'button', class: classes, dir: 'auto' }, name),
  )
}

/** Only outermost blocks get `dir`: an automatic direction skips children that have their own. */
function renderNode(node: Markup, setting: Setting, dir?: 'auto'): VNodeChild {
  const { account, terms } = setting
  const inside = (children: Markup[]): VNodeArrayChildren =>
    children.map((child) => renderNode(child, setting))

  switch (node.type) {
    case 'text':
      return markTerms(node.text, terms)
    case 'break':
      return '\n'
    case 'rule':
      return h('hr')
    case 'code':
      return h('code', { class: 'inline-code', dir: 'ltr' }, markCode(node.text, terms))
    case 'code_block':
      return h(CodeBlock, { language: node.language, text: node.text, terms })
    case 'heading':
      return h(HEADINGS[node.level - 1] ?? 'h6', { dir }, inside(node.children))
    case 'list':
      return h(node.start === null ? 'ul' : 'ol', { dir, start: node.start }, inside(node.children))
    case 'spoiler':
      return h(SpoilerText, () => inside(node.children))
    case 'link': {
      const { href, masked, children } = node
      const words = flatten(children).map((one) => ('text' in one ? one.text : ''))
      const label = words.join('')
      return h(MarkupLink, { href, masked, label }, () => inside(children.map(asLabel)))
    }
    case 'user':
      return renderMention(node.id, setting)
    case 'everyone':
      return h('bdi', { class: setting.unheard ? undefined : 'mention own' }, node.text)
    case 'channel': {
      const channel = account.channels[node.id]
      return channel ? h(ChannelMention, { account, channel }) : node.text
    }
    default:
      return h(TAGS[node.type], { dir }, inside(node.children))
  }
}

export function renderMarkup(blocks: Markup[], setting: Setting): VNodeArrayChildren {
  return blocks.map((block) => renderNode(block, setting, 'auto'))
}
