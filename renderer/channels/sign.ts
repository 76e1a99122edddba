import { Hash, Lock, Volume2 } from 'lucide-vue-next'
import type { Component } from 'vue'
import type { Channel } from '../../protocol/channels'

export function signOf({ kind, voice }: Channel): Component {
  if (voice) return Volume2
  return kind === 'private' ? Lock : Hash
}
