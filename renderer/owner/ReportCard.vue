<script setup lang="ts">
import { Check, Gavel, Trash2 } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Report } from '../../protocol/oversight'
import { request } from '../bridge/commands'
import { t as encryptionWords } from '../encryption/words'
import { moderatorActions } from '../moderation/actions'
import QuotedMessage from '../moderation/QuotedMessage.vue'
import { allowed, isBelow } from '../people/roles'
import { askFirst } from '../ui/confirm'
import type { MenuItem } from '../ui/menu'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiMenu from '../ui/UiMenu.vue'
import { formatMoment } from '../ui/wording'
import { fullName } from './names'
import { t } from './words'

const { account, report } = defineProps<{ account: AccountView; report: Report }>()

const name = computed(() => fullName(account, report.user_id))
const erased = ref(false)

function deleteMessage(message_id: string): void {
  askFirst({
    title: t('delete_message_title'),
    text: t('delete_message_text'),
    verb: t('delete_message_verb'),
    work: async () => {
      await request(account.id, 'message.delete', { message_id })
      erased.value = true
      toast(t('delete_message_done'))
    },
  })
}

const items = computed<MenuItem[]>(() => {
  const user = account.users[report.user_id]
  if (!user || !isBelow(account, user)) return []
  const { message } = report
  const measures = moderatorActions(account, user, 'active')
  if (!message || erased.value || !allowed(account, 'manage_messages')) return measures
  const choose = (): void => deleteMessage(message.id)
  return [{ label: t('menu_delete_message'), icon: Trash2, choose }, ...measures]
})

function close(outcome: 'resolved' | 'dismissed'): void {
  attempt(request(account.id, 'report.close', { report_id: report.id, outcome }))
}
</script>

<template>
  <li>
    <header>
      <h3>{{ t('reported', { reporter: fullName(account, report.reporter_id), name }) }}</h3>
      <time class="fine">{{ formatMoment(report.created_at) }}</time>
    </header>
    <p v-if="report.reason" dir="auto">{{ report.reason }}</p>
    <p v-else class="muted">{{ t('no_reason') }}</p>
    <QuotedMessage
      v-if="report.message"
      :name
      :text="report.message.text"
      :at="report.message.created_at"
    />
    <p v-if="report.message?.quoted" class="fine">{{ encryptionWords('report_quoted') }}</p>
    <p v-if="report.closed" class="fine">
      {{
        t(`was_${report.closed.outcome}`, {
          name: fullName(account, report.closed.by),
          time: formatMoment(report.closed.at),
        })
      }}
    </p>
    <div v-else class="cluster">
      <UiMenu v-if="items.length" class="measures" :items>
        <UiButton small :icon="Gavel">{{ t('take_action') }}</UiButton>
      </UiMenu>
      <UiButton small @click="close('dismissed')">{{ t('dismiss') }}</UiButton>
      <UiButton small kind="primary" :icon="Check" @click="close('resolved')">{{
        t('resolve')
      }}</UiButton>
    </div>
  </li>
</template>

<style scoped>
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 10px;
  padding: 12px 14px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
  overflow-wrap: anywhere;
}
header {
  display: flex;
  flex-wrap: wrap;
  align-items: baseline;
  justify-content: space-between;
  gap: 2px 12px;
}
.measures {
  margin-inline-end: auto;
}
</style>
