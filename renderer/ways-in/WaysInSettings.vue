<script setup lang="ts">
import { LogIn, Plus, Ticket } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { WayIn } from '../../protocol/ways-in'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiCopyLink from '../ui/UiCopyLink.vue'
import UiEmblem from '../ui/UiEmblem.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import WayDialog from './WayDialog.vue'
import { t } from './words'

const ICONS = { oidc: LogIn, token: Ticket }
const KINDS = ['oidc', 'token'] as const

const { account } = defineProps<{ account: AccountView }>()

const ways = shallowRef<WayIn[]>([])
const callbackUrl = ref('')
const editing = shallowRef<{ kind: WayIn['kind']; way?: WayIn } | null>(null)

const loading = useAction(async () => {
  const reply = await request(account.id, 'way_in.list', {})
  ways.value = reply.ways
  callbackUrl.value = reply.callback_url
})
void loading.run()

function saved(way: WayIn): void {
  ways.value = editing.value?.way
    ? ways.value.map((one) => (one.id === way.id ? way : one))
    : [...ways.value, way]
  editing.value = null
}

function remove({ id, name, accounts }: WayIn): void {
  askFirst({
    title: t('remove_ask', { name }),
    text: accounts ? t('remove_text', { count: accounts }) : t('remove_unused'),
    verb: t('remove'),
    work: async () => {
      await request(account.id, 'way_in.delete', { way_id: id })
      ways.value = ways.value.filter((way) => way.id !== id)
    },
  })
}
</script>

<template>
  <UiLoading :action="loading" :label="t('loading')">
    <UiSection v-for="kind in KINDS" :key="kind" :title="t(`${kind}_title`)">
      <p class="muted">{{ t(`${kind}_about`) }}</p>
      <template v-if="kind === 'oidc'">
        <p class="fine">{{ t('callback_hint') }}</p>
        <UiCopyLink :label="t('callback')" :link="callbackUrl" />
        <UiNotice v-if="account.hosted" tone="warning">{{ t('callback_hosted') }}</UiNotice>
      </template>
      <UiRow
        v-for="way in ways.filter((one) => one.kind === kind)"
        :key="way.id"
        :title="way.name"
        :detail="t('summary', { issuer: way.issuer, count: way.accounts })"
      >
        <template #lead><UiEmblem :icon="ICONS[kind]" :size="34" /></template>
        <UiButton
          small
          :aria-label="t('edit_one', { name: way.name })"
          @click="editing = { kind, way }"
          >{{ t('edit') }}</UiButton
        >
        <UiButton small :aria-label="t('remove_one', { name: way.name })" @click="remove(way)">{{
          t('remove')
        }}</UiButton>
      </UiRow>
      <div>
        <UiButton :icon="Plus" @click="editing = { kind }">{{ t(`${kind}_add`) }}</UiButton>
      </div>
    </UiSection>
  </UiLoading>
  <WayDialog v-if="editing" :account v-bind="editing" @saved="saved" @close="editing = null" />
</template>
