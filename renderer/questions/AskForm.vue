<script lang="ts">
import { reactive } from 'vue'

/** By account and channel, so that closing the panel loses nothing. */
const drafts = reactive(new Map<string, string>())
</script>

<script setup lang="ts">
import { computed, ref, useId } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { countCharacters } from '../../protocol/text/fold'
import { request } from '../bridge/commands'
import { allowed } from '../people/roles'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { t } from './words'

const { account, channel } = defineProps<{ account: AccountView; channel: Channel }>()

const id = useId()
const sent = ref('')
const key = computed(() => `${account.id}/${channel.id}`)
const text = computed({
  get: () => drafts.get(key.value) ?? '',
  set: (typed) => {
    drafts.set(key.value, typed)
    sent.value = ''
    asking.failure = null
  },
})

const online = computed(() => account.status.state === 'online')
const excess = computed(() => countCharacters(text.value.trim()) - account.limits.poll_characters)
const ready = computed(() => online.value && text.value.trim() !== '' && excess.value <= 0)
const note = computed(() => {
  if (excess.value > 0) return t('too_long', { count: excess.value })
  if (!online.value) return t('offline')
  const reviewed = channel.questions === 'moderated' && !allowed(account, 'manage_polls', channel)
  return sent.value || t(reviewed ? 'anonymous_reviewed' : 'anonymous')
})

const asking = useAction(async () => {
  if (!ready.value) return
  const params = { channel_id: channel.id, text: text.value }
  const { question } = await request(account.id, 'question.ask', params)
  if (text.value === params.text) text.value = ''
  sent.value = t(question.state === 'waiting' ? 'sent_waiting' : 'sent')
})

function enter(event: KeyboardEvent): void {
  if (event.isComposing) return
  event.preventDefault()
  void asking.run()
}
</script>

<template>
  <form v-if="allowed(account, 'ask', channel)" class="ask" @submit.prevent="asking.run()">
    <textarea
      v-model="text"
      class="control"
      rows="2"
      enterkeyhint="send"
      :dir="text ? 'auto' : undefined"
      :placeholder="t('placeholder')"
      :aria-label="t('your_question')"
      :aria-describedby="id"
      :aria-invalid="excess > 0"
      @keydown.enter="enter"
    />
    <UiNotice v-if="asking.failure" tone="danger">{{ asking.failure.message }}</UiNotice>
    <div class="foot">
      <p :id class="fine" :class="{ over: excess > 0 }" aria-live="polite">{{ note }}</p>
      <UiButton
        type="submit"
        :kind="ready ? 'primary' : 'plain'"
        :busy="asking.busy"
        :aria-disabled="!ready || asking.busy"
      >
        {{ t('ask') }}
      </UiButton>
    </div>
  </form>
  <p v-else class="fine">{{ t('not_allowed') }}</p>
</template>

<style scoped>
.ask {
  display: grid;
  gap: 8px;
}
textarea.control {
  block-size: auto;
  padding-block: 8px;
  resize: none;
}
.foot {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 10px;
}
.foot > button {
  flex: none;
  min-inline-size: 72px;
}
.over {
  color: var(--danger);
}
</style>
