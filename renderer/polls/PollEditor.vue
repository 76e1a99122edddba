<script setup lang="ts">
import { computed, reactive, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiNotice from '../ui/UiNotice.vue'
import { formatList } from '../ui/wording'
import type { Editing } from './editing'
import { switchPolls } from './moderating'
import OptionsEditor from './OptionsEditor.vue'
import { t } from './words'

const { account, channel, start } = defineProps<{
  account: AccountView
  channel: Channel
  start: Editing
}>()
const emit = defineEmits<{ close: [] }>()

const form = reactive({
  question: start.question,
  kind: start.kind,
  options: start.options.map((option) => ({ ...option, key: crypto.randomUUID() })),
})
const kinds = (['single', 'multiple'] as const).map((value) => ({ value, label: t(value) }))
const filled = computed(() => form.options.filter(({ text }) => text.trim() !== ''))

/** Follows the votes that arrive while the editor is open. */
const loss = computed(() => {
  const poll = account.polls[start.id ?? '']
  const votes = poll?.results?.votes ?? {}
  const lost = (poll?.options ?? []).filter(
    ({ id }) => votes[id] && !filled.value.some((kept) => kept.id === id),
  )
  if (lost.length === 0) return null
  return t('votes_lost', {
    options: formatList(lost.map(({ text }) => t('quoted', { text }))),
    count: lost.reduce((sum, { id }) => sum + (votes[id] ?? 0), 0),
  })
})

const action = useAction(async (state: 'open' | 'draft' = 'open') => {
  const { question, kind } = form
  const poll = { question, kind, options: filled.value.map(({ id, text }) => ({ id, text })) }
  if (start.id) {
    await request(account.id, 'poll.update', { ...poll, poll_id: start.id })
  } else {
    if (!channel.polls_enabled) await switchPolls(account.id, channel, true)
    await request(account.id, 'poll.create', { ...poll, channel_id: channel.id, state })
    if (state === 'draft') toast(t('draft_saved'))
  }
  emit('close')
})
watch(form, () => (action.failure = null))
</script>

<template>
  <UiDialog :title="t(start.id ? 'edit' : 'new_poll')" @close="emit('close')">
    <UiForm :action>
      <UiField
        v-model="form.question"
        name="question"
        :label="t('question')"
        spellcheck="true"
        focused
      />
      <OptionsEditor v-model="form.options" :most="account.limits.poll_options" />
      <UiChoice v-model="form.kind" :label="t('kind')" :options="kinds" />
      <UiNotice v-if="loss" tone="warning">{{ loss }}</UiNotice>
      <UiNotice v-if="!start.id && !channel.polls_enabled">{{ t('off_editor') }}</UiNotice>
      <template #buttons>
        <div class="cluster trailing">
          <UiButton v-if="start.id" @click="emit('close')">{{ t('cancel') }}</UiButton>
          <UiButton v-else @click="action.run('draft')">{{ t('save_draft') }}</UiButton>
          <UiButton :kind="loss ? 'danger' : 'primary'" type="submit" :busy="action.busy">
            {{ t(start.id ? 'save' : 'to_open') }}
          </UiButton>
        </div>
      </template>
    </UiForm>
  </UiDialog>
</template>
