<script setup lang="ts">
import { MessageSquareText } from 'lucide-vue-next'
import { computed } from 'vue'
import { parseMessageLink } from '../../protocol/text/message-link'
import { useNavigation } from '../shell/navigation'
import { askFirst } from '../ui/confirm'
import { destinationOf } from './destination'
import { t } from './words'

const QUOTED_CHARACTERS = 120

const { href, label, masked } = defineProps<{ href: string; label: string; masked: boolean }>()

const toMessage = computed(() => parseMessageLink(href) !== null)
const destination = computed(() => destinationOf(href, label, masked))

function follow(event: MouseEvent): void {
  // The right button belongs to the context menu.
  if (event.button > 1) return
  event.stopPropagation()
  if (toMessage.value) {
    event.preventDefault()
    useNavigation().openMessageLink(href)
  } else if (destination.value.misleading) {
    event.preventDefault()
    const quoted = label.replace(/\p{Bidi_Control}/gu, '').slice(0, QUOTED_CHARACTERS)
    askFirst({
      title: t('leave_title'),
      text: t('leave_text', { label: quoted, host: destination.value.host }),
      verb: t('leave_verb'),
      work: () => Promise.resolve(window.open(href, '_blank', 'noreferrer')),
    })
  }
}
</script>

<template>
  <a v-if="toMessage" :href class="mention" @click="follow" @auxclick="follow">
    <MessageSquareText :size="14" aria-hidden="true" />
    <slot v-if="masked" />
    <template v-else>{{ t('message_link') }}</template>
  </a>
  <a
    v-else
    :href
    :title="masked ? href : undefined"
    :dir="masked ? undefined : 'ltr'"
    target="_blank"
    rel="noreferrer"
    @click="follow"
    @auxclick="follow"
  >
    <slot />
  </a>
  <bdi v-if="masked && !toMessage" class="host" dir="ltr">
    {{ t('destination', { host: destination.host }) }}
  </bdi>
</template>

<style scoped>
svg {
  margin-inline-end: 4px;
  vertical-align: -2px;
}
.host {
  margin-inline: 4px 1px;
  color: var(--muted);
  font-size: var(--text-xs);
  white-space: normal;
}
</style>
