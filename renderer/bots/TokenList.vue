<script setup lang="ts">
import { KeyRound } from 'lucide-vue-next'
import { ref, shallowRef, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { ApiToken } from '../../protocol/bots'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import NewTokenDialog from './NewTokenDialog.vue'
import { describeToken } from './scopes'
import { t } from './words'

const {
  account,
  bot = undefined,
  obstacle = undefined,
} = defineProps<{
  account: AccountView
  /** In place of one's own account. */
  bot?: User
  /** Why no token can be made. */
  obstacle?: string
}>()

const tokens = shallowRef<ApiToken[]>([])
const making = ref(false)

async function refresh(): Promise<void> {
  tokens.value = (await request(account.id, 'token.list', { bot_id: bot?.id })).tokens
}

function askToRevoke({ id, name }: ApiToken): void {
  askFirst({
    title: t('revoke_token_ask', { name }),
    text: t('revoke_token_text'),
    verb: t('revoke'),
    work: () =>
      request(account.id, 'token.revoke', { bot_id: bot?.id, token_id: id }).finally(refresh),
  })
}

// A bot that comes online has just used a token.
watch(
  () => bot && account.presence[bot.id],
  () => void refresh().catch(() => undefined),
)

const loading = useAction(refresh)
void loading.run()
</script>

<template>
  <UiLoading :action="loading" :label="t('loading')">
    <ul v-if="tokens.length" :aria-label="t('tokens')">
      <UiRow
        v-for="token in tokens"
        :key="token.id"
        as="li"
        :title="token.name"
        :detail="describeToken(account, token)"
      >
        <UiButton
          small
          :aria-label="t('revoke_named', { name: token.name })"
          @click="askToRevoke(token)"
        >
          {{ t('revoke') }}
        </UiButton>
      </UiRow>
    </ul>
    <p v-else class="fine">{{ t('no_tokens') }}</p>
    <p v-if="obstacle" class="fine">{{ obstacle }}</p>
    <div v-else>
      <UiButton :icon="KeyRound" @click="making = true">{{ t('new_token') }}</UiButton>
    </div>
  </UiLoading>
  <NewTokenDialog v-if="making" :account :bot @made="attempt(refresh())" @close="making = false" />
</template>
