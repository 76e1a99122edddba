<script setup lang="ts">
import { shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { everyone } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiCopyLink from '../ui/UiCopyLink.vue'
import UiDialog from '../ui/UiDialog.vue'
import { formatMoment } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const reset = shallowRef<{ name: string; link: string; expires_at: number } | null>(null)

/** Anyone can take another's display name, and this link hands over an account. */
function identify({ display_name, username }: User): string {
  return display_name ? t('person', { name: display_name, username }) : username
}

async function makeLink(user: User): Promise<void> {
  reset.value = {
    name: identify(user),
    ...(await request(account.id, 'auth.reset_link', { user_id: user.id })),
  }
}
</script>

<template>
  <p class="muted">
    {{ t('about_reset') }}
  </p>
  <PeopleList v-slot="{ user }" :account :users="everyone(account)">
    <UiButton
      v-if="user.id !== account.me.id"
      small
      :aria-label="t('make_reset_for', { name: identify(user) })"
      @click="attempt(makeLink(user))"
      >{{ t('make_reset') }}</UiButton
    >
  </PeopleList>
  <UiDialog v-if="reset" :title="t('reset_title', { name: reset.name })" @close="reset = null">
    <p class="muted">
      {{ t('reset_warning', { name: reset.name, time: formatMoment(reset.expires_at) }) }}
    </p>
    <UiCopyLink :label="t('reset_link')" :link="reset.link" />
  </UiDialog>
</template>
