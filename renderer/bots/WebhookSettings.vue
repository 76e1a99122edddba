<script setup lang="ts">
import { Plus } from 'lucide-vue-next'
import { computed, ref, shallowRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Webhook } from '../../protocol/bots'
import type { Reply } from '../../protocol/contract'
import { request } from '../bridge/commands'
import { namedChannels, titleOf } from '../channels/conversations'
import CodeBlock from '../markup/CodeBlock.vue'
import { allowed } from '../people/roles'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiSection from '../ui/UiSection.vue'
import UiSelect from '../ui/UiSelect.vue'
import CopyField from './CopyField.vue'
import { examplePost } from './example'
import WebhookEntry from './WebhookEntry.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const listed = shallowRef<Webhook[]>([])
const webhooks = computed(() => listed.value.filter(({ user }) => !account.users[user.id]?.deleted))
const options = computed(() =>
  namedChannels(account)
    .filter((channel) => account.memberships[channel.id] && channel.encrypted_seq === undefined)
    .filter((channel) => allowed(account, 'send', channel))
    .map((channel) => ({ value: channel.id, label: titleOf(account, channel) })),
)
const name = ref('')
const channelId = ref(options.value[0]?.value ?? '')
const made = shallowRef<Reply<'webhook.create'> | null>(null)

async function refresh(): Promise<void> {
  listed.value = (await request(account.id, 'webhook.list', {})).webhooks
}

function reveal(reply: Reply<'webhook.create'>): void {
  made.value = reply
  attempt(refresh())
}

const adding = useAction(async () => {
  reveal(
    await request(account.id, 'webhook.create', { name: name.value, channel_id: channelId.value }),
  )
  name.value = ''
})

const loading = useAction(refresh)
void loading.run()
</script>

<template>
  <div class="stack">
    <UiLoading :action="loading" :label="t('loading')">
      <UiSection :title="t('webhooks')">
        <p class="muted">{{ t('webhooks_lead') }}</p>
        <ul v-if="webhooks.length" :aria-label="t('webhooks')">
          <WebhookEntry
            v-for="webhook in webhooks"
            :key="webhook.user.id"
            :account
            :webhook
            @renewed="reveal"
            @revoked="attempt(refresh())"
          />
        </ul>
        <p v-else class="fine">{{ t('no_webhooks') }}</p>
        <UiForm v-if="options.length" :action="adding">
          <div class="pair">
            <UiField v-model="name" name="name" :label="t('webhook_name')" />
            <UiSelect v-model="channelId" :label="t('channel')" :options />
          </div>
          <template #buttons>
            <div>
              <UiButton type="submit" :icon="Plus" :busy="adding.busy">{{
                t('add_webhook')
              }}</UiButton>
            </div>
          </template>
        </UiForm>
        <p v-else class="fine">{{ t('no_channels') }}</p>
      </UiSection>
    </UiLoading>
    <UiDialog
      v-if="made"
      :title="t('url_ready', { name: made.webhook.user.username })"
      @close="made = null"
    >
      <p class="muted">{{ t('url_once') }}</p>
      <CopyField :label="t('url')" :text="made.url" primary />
      <h3>{{ t('try_it') }}</h3>
      <CodeBlock language="" :text="examplePost(made.url, made.self_signed)" :terms="[]" />
      <UiNotice v-if="made.self_signed">{{ t('self_signed') }}</UiNotice>
      <div class="cluster trailing">
        <UiButton @click="made = null">{{ t('done') }}</UiButton>
      </div>
    </UiDialog>
  </div>
</template>
