<script setup lang="ts">
import { Ear, Lock, ShieldAlert, ShieldCheck, ShieldQuestion } from 'lucide-vue-next'
import { computed, type Component } from 'vue'
import type { PeerProof } from '../../client/call-state'
import { showSafetyNumber } from '../encryption/people'
import { isolated } from '../encryption/standing'
import { nameOf } from '../people/directory'
import { formatList } from '../ui/wording'
import type { Ongoing } from './ongoing'
import { t } from './words'

interface Line {
  icon: Component
  text: string
  warns?: boolean
  /** Whose safety number it leads to. */
  userId?: string
}

/** With `brief`, good news is left out. */
const { call, brief } = defineProps<{ call: Ongoing; brief: boolean }>()

const lines = computed((): Line[] => {
  const { account, peerIds, forwarded } = call
  if (forwarded) return [{ icon: Ear, text: t('server_hears') }]
  const who = (...proofs: PeerProof[]): string[] =>
    peerIds.filter((id) => proofs.some((proof) => account.peers[id] === proof))
  const name = (id: string): string => isolated(nameOf(account, id))
  const warnings: Line[] = who('changed').map((userId) => ({
    icon: ShieldAlert,
    text: t('identity_changed', { name: name(userId) }),
    warns: true,
    userId,
  }))
  for (const proof of ['unproved', 'shut_out'] as const) {
    const names = formatList(who(proof).map(name))
    if (names) warnings.push({ icon: ShieldQuestion, text: t(proof, { names }), warns: true })
  }
  const proved = who('proved', 'verified').length
  if (brief || proved === 0 || proved < peerIds.length) return warnings
  if (who('proved').length === 0) return [{ icon: ShieldCheck, text: t('verified') }]
  return [{ icon: Lock, text: t('proved') }]
})
</script>

<template>
  <div v-if="lines.length" class="privacy" role="status">
    <p v-for="{ icon, text, warns, userId } in lines" :key="text" :class="{ warns }">
      <component :is="icon" :size="14" aria-hidden="true" />
      <span>
        {{ text }}
        <button v-if="userId" @click="showSafetyNumber(call.account, userId)">
          {{ t('compare') }}
        </button>
      </span>
    </p>
  </div>
</template>

<style scoped>
.privacy {
  display: grid;
  flex-basis: 100%;
  gap: 4px;
  color: var(--text);
  font-size: var(--text-xs);
}
p {
  display: flex;
  gap: 6px;
  padding-inline: 2px;
  overflow-wrap: anywhere;
}
svg {
  flex: none;
  margin-block-start: 1px;
  color: var(--accent);
}
.warns,
.warns svg {
  color: var(--warning);
}
button {
  font-weight: 600;
  text-decoration: underline;
}
</style>
