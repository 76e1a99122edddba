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

const { account } = defineProps<{ account: AccountView }>()
const reset = shallowRef<{ name: string; link: string; expires_at: number } | null>(null)

async function makeLink({ id, username }: User): Promise<void> {
  reset.value = {
    name: username,
    ...(await request(account.id, 'auth.reset_link', { user_id: id })),
  }
}
</script>

<template>
  <p class="muted">
    If someone has forgotten their password, a reset link lets them choose a new one.
  </p>
  <PeopleList v-slot="{ user }" :account :users="everyone(account)">
    <UiButton
      v-if="user.id !== account.me.id"
      small
      :aria-label="`Make a reset link for ${user.username}`"
      @click="attempt(makeLink(user))"
      >Make a reset link</UiButton
    >
  </PeopleList>
  <UiDialog v-if="reset" :title="`Reset link for ${reset.name}`" @close="reset = null">
    <p class="muted">
      Whoever has this link can take over the account, so send it to {{ reset.name }} alone. It
      works once, until {{ formatMoment(reset.expires_at) }}.
    </p>
    <UiCopyLink label="Reset link" :link="reset.link" />
  </UiDialog>
</template>
