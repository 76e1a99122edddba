<script setup lang="ts">
import { refAutoReset, usePreferredReducedMotion } from '@vueuse/core'
import { Sparkles, Star } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { onPush } from '../bridge/app'
import { hasBlocked } from '../messages/blocked'
import { nameOf } from '../people/directory'
import { t } from './words'

const SHOWN_MS = 3500
// Steps that share no factor with their range scatter the stars evenly.
const STARS = Array.from({ length: 28 }, (_, index) => ({
  size: 12 + ((index * 7) % 18),
  style: {
    insetInlineStart: `${2 + ((index * 37) % 94)}%`,
    insetBlockStart: `${12 + ((index * 53) % 79)}%`,
    animationDelay: `${(index * 211) % 1300}ms`,
  },
}))

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()
const motion = usePreferredReducedMotion()
const playing = refAutoReset<{ turn: number; user_id: string; text: string } | null>(null, SHOWN_MS)
let turn = 0

onPush((push) => {
  if (push.type !== 'passing' || push.account_id !== account.id) return
  const { type, payload } = push.event
  if (type !== 'effect.played' || payload.channel_id !== channel.id) return
  if (hasBlocked(account, payload.user_id)) return
  playing.value = { turn: ++turn, user_id: payload.user_id, text: payload.text }
})
</script>

<template>
  <div class="sky" aria-live="polite">
    <div v-if="playing" :key="playing.turn" class="effect" data-effect>
      <template v-if="motion !== 'reduce'">
        <Star
          v-for="(star, index) in STARS"
          :key="index"
          class="star"
          v-bind="star"
          aria-hidden="true"
        />
      </template>
      <p class="card arriving">
        <Sparkles :size="20" aria-hidden="true" />
        <strong v-if="playing.text" dir="auto">{{ playing.text }}</strong>
        <span class="fine">{{
          t('stars', { name: nameOf(account, playing.user_id, channel) })
        }}</span>
      </p>
    </div>
  </div>
</template>

<style scoped>
.sky,
.effect {
  position: absolute;
  inset: 0;
  overflow: hidden;
  pointer-events: none;
}
.effect {
  z-index: 3;
}
.star {
  position: absolute;
  color: var(--amber);
  fill: currentColor;
  opacity: 0;
  animation: rise 2s ease-out;
}
.card {
  position: relative;
  display: grid;
  justify-items: center;
  gap: 2px;
  inline-size: fit-content;
  max-inline-size: 80%;
  margin: 48px auto 0;
  padding: 12px 22px;
  border: 1px solid var(--amber);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow);
  text-align: center;
  overflow-wrap: anywhere;
}
.card svg {
  color: var(--warning);
}
strong {
  font-size: var(--text-lg);
}
@keyframes rise {
  from {
    scale: 0.2;
  }
  30% {
    opacity: 1;
  }
  to {
    translate: 0 -70px;
    rotate: 90deg;
  }
}
</style>
