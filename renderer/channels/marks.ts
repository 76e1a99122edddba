import { Hourglass, KeyRound, Megaphone } from 'lucide-vue-next'
import type { Component } from 'vue'
import type { Channel } from '../../protocol/channels'
import { t } from './words'

const MARKS = [
  ['locked', KeyRound],
  ['read_only', Megaphone],
  ['temporary', Hourglass],
] as const

export function marksOf(channel: Channel): { icon: Component; label: string }[] {
  return MARKS.filter(([name]) => channel[name]).map(([name, icon]) => ({
    icon,
    label: t(`mark_${name}`),
  }))
}
