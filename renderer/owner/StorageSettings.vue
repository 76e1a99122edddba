<script setup lang="ts">
import { computed, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Reply } from '../../protocol/contract'
import { request } from '../bridge/commands'
import PersonAvatar from '../people/PersonAvatar.vue'
import { isBelow } from '../people/roles'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import { formatBytes } from '../ui/wording'
import { fullName } from './names'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const overview = shallowRef<Reply<'storage.overview'>>()
const loading = useAction(async () => {
  overview.value = await request(account.id, 'storage.overview', {})
})
void loading.run()

const figures = computed(() =>
  (['database_bytes', 'file_bytes', 'user_database_bytes', 'free_bytes'] as const).flatMap(
    (key) => {
      const bytes = overview.value?.[key] ?? null
      return bytes === null ? [] : [{ label: t(key), size: formatBytes(bytes) }]
    },
  ),
)

const holders = computed(() =>
  (overview.value?.users ?? []).map(({ user_id, files, bytes }) => {
    const user = account.users[user_id]
    return {
      user_id,
      name: fullName(account, user_id),
      detail: t('holding', { count: files, size: formatBytes(bytes) }),
      below: user !== undefined && isBelow(account, user),
    }
  }),
)

function purge(user_id: string, name: string): void {
  askFirst({
    title: t('purge_title', { name }),
    text: t('purge_warning'),
    verb: t('purge_verb'),
    work: async () => {
      const { bytes } = await request(account.id, 'storage.purge', { user_id })
      toast(t('purge_done', { size: formatBytes(bytes) }))
      void loading.run()
    },
  })
}
</script>

<template>
  <UiLoading :action="loading" :label="t('loading')">
    <dl class="figures">
      <div v-for="{ label, size } in figures" :key="label">
        <dt class="fine">{{ label }}</dt>
        <dd>{{ size }}</dd>
      </div>
    </dl>
    <UiSection :title="t('holders')">
      <p class="fine">
        {{ t('holders_hint', { quota: formatBytes(account.limits.quota_bytes) }) }}
      </p>
      <ul v-if="holders.length">
        <UiRow
          v-for="{ user_id, name, detail, below } in holders"
          :key="user_id"
          as="li"
          :title="name"
          :detail
        >
          <template #lead><PersonAvatar :account :user-id="user_id" /></template>
          <UiButton
            v-if="below"
            small
            :aria-label="t('purge_of', { name })"
            @click="purge(user_id, name)"
            >{{ t('purge_verb') }}</UiButton
          >
        </UiRow>
      </ul>
      <p v-else class="muted">{{ t('no_files') }}</p>
    </UiSection>
  </UiLoading>
</template>

<style scoped>
dl {
  display: grid;
  grid-auto-columns: minmax(0, 1fr);
  grid-auto-flow: column;
  gap: 8px;
}
</style>
