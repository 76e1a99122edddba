<script setup lang="ts">
import { Copy, Globe, Plus, Ticket } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { Invite } from '../../protocol/invites'
import { showDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import { copyLink, roleOf, useInvites } from './invites'
import { describeExpiry, describeUses } from './terms'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const { invites, load, revoke } = useInvites(account.id)

const loading = useAction(load)
void loading.run()

function title(invite: Invite): string {
  const channel = account.channels[invite.channel_id ?? '']?.name ?? ''
  return t(`for_${roleOf(invite)}`, { channel })
}

function detail(invite: Invite): string {
  const terms = t('terms', { expiry: describeExpiry(invite), uses: describeUses(invite) })
  const name = account.users[invite.created_by ?? '']?.username
  return name ? t('made_by', { terms, name }) : terms
}

function askToRevoke({ id }: Invite): void {
  askFirst({
    title: t('revoke_title'),
    text: t('revoke_text'),
    verb: t('revoke'),
    work: () => revoke(id),
  })
}
</script>

<template>
  <div class="lead">
    <p class="muted">{{ t('list_lead') }}</p>
    <UiButton kind="primary" :icon="Plus" @click="showDialog('invite')">{{ t('new') }}</UiButton>
  </div>
  <UiLoading :action="loading" :label="t('list_loading')">
    <ul v-if="invites.length" :aria-label="t('list')">
      <UiRow
        v-for="invite in invites"
        :key="invite.id"
        as="li"
        :title="title(invite)"
        :detail="detail(invite)"
      >
        <UiIconButton :icon="Copy" :label="t('copy')" @click="attempt(copyLink(invite.link))" />
        <UiIconButton
          v-if="invite.web_link"
          :icon="Globe"
          :label="t('copy_browser')"
          @click="attempt(copyLink(invite.web_link))"
        />
        <UiButton small @click="askToRevoke(invite)">{{ t('revoke') }}</UiButton>
      </UiRow>
    </ul>
    <UiEmptyState v-else :icon="Ticket" :title="t('none_title')" :text="t('none_text')" />
  </UiLoading>
</template>

<style scoped>
.lead {
  display: flex;
  align-items: center;
  justify-content: space-between;
  gap: 16px;
}
.lead > button {
  flex: none;
}
</style>
