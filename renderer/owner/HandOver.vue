<script setup lang="ts">
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { identify } from '../moderation/wording'
import PeopleList from '../people/PeopleList.vue'
import { askFirst } from '../ui/confirm'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiSection from '../ui/UiSection.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const choosing = ref(false)
const unfit = computed(() =>
  Object.values(account.users)
    .filter(({ role, deleted }) => role === 'owner' || role === 'guest' || deleted)
    .map(({ id }) => id),
)

function handOver(user: User): void {
  const name = identify(user)
  choosing.value = false
  askFirst({
    title: t('hand_over_title', { name }),
    text: t('hand_over_warning', { name }),
    verb: t('hand_over_verb'),
    work: async () => {
      await request(account.id, 'server.transfer', { user_id: user.id })
      toast(t('hand_over_done', { name }))
    },
  })
}
</script>

<template>
  <UiSection :title="t('ownership')">
    <p class="fine">{{ t('ownership_hint') }}</p>
    <div>
      <UiButton @click="choosing = true">{{ t('hand_over') }}</UiButton>
    </div>
    <UiDialog v-if="choosing" :title="t('hand_over_choose')" @close="choosing = false">
      <PeopleList v-slot="{ user }" :account :except="unfit" pickable @pick="handOver">
        <UiButton small :aria-label="t('choose_person', { name: identify(user) })">{{
          t('choose')
        }}</UiButton>
      </PeopleList>
    </UiDialog>
  </UiSection>
</template>
