<script setup lang="ts">
import { useIntervalFn } from '@vueuse/core'
import { Plus } from 'lucide-vue-next'
import { computed, nextTick, ref, shallowRef, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Bot } from '../../protocol/bots'
import { request } from '../bridge/commands'
import CodeBlock from '../markup/CodeBlock.vue'
import { shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import BotDetails from './BotDetails.vue'
import { exampleBot } from './example'
import { describeMaker } from './makers'
import { t } from './words'

const REFRESH_MS = 5000

const { account } = defineProps<{ account: AccountView }>()

const page = useTemplateRef<HTMLElement>('page')
const listed = shallowRef<Bot[]>([])
const address = ref('')
const openId = ref<string | null>(null)
const name = ref('')

const bots = computed(() => listed.value.filter(({ user }) => !account.users[user.id]?.deleted))
const open = computed(() => bots.value.find(({ user }) => user.id === openId.value))

async function refresh(): Promise<void> {
  const reply = await request(account.id, 'bot.list', {})
  listed.value = reply.bots
  address.value = reply.address
}

async function show(id: string | null): Promise<void> {
  openId.value = id
  await nextTick()
  page.value?.focus()
  await refresh()
}

const adding = useAction(async () => {
  const { bot } = await request(account.id, 'bot.create', { username: name.value })
  name.value = ''
  listed.value = [...listed.value, bot]
  attempt(show(bot.user.id))
})

// Programs register commands by themselves. A refresh that fails leaves what was known.
useIntervalFn(() => open.value && void refresh().catch(() => undefined), REFRESH_MS)

const loading = useAction(refresh)
void loading.run()
</script>

<template>
  <div ref="page" class="stack bots" tabindex="-1">
    <UiLoading :action="loading" :label="t('loading')">
      <BotDetails
        v-if="open"
        :key="open.user.id"
        :account
        :bot="open"
        @back="attempt(show(null))"
      />
      <template v-else>
        <UiSection :title="t('bots')">
          <p class="muted">{{ t('bots_lead') }}</p>
          <ul v-if="bots.length" :aria-label="t('bots')">
            <UiRow
              v-for="bot in bots"
              :key="bot.user.id"
              as="li"
              :title="shownName(bot.user)"
              :detail="describeMaker(account, bot)"
            >
              <template #lead
                ><PersonAvatar :account :user-id="bot.user.id" show-presence
              /></template>
              <UiButton
                small
                :aria-label="t('manage_named', { name: bot.user.username })"
                @click="attempt(show(bot.user.id))"
              >
                {{ t('manage') }}
              </UiButton>
            </UiRow>
          </ul>
          <p v-else class="fine">{{ t('no_bots') }}</p>
          <UiForm :action="adding">
            <UiField v-model="name" name="username" :label="t('bot_name')" />
            <template #buttons>
              <div>
                <UiButton type="submit" :icon="Plus" :busy="adding.busy">{{
                  t('add_bot')
                }}</UiButton>
              </div>
            </template>
          </UiForm>
        </UiSection>
        <UiSection :title="t('example')">
          <p class="muted">{{ t('example_lead') }}</p>
          <CodeBlock language="javascript" :text="exampleBot(address)" :terms="[]" />
        </UiSection>
      </template>
    </UiLoading>
  </div>
</template>

<style scoped>
.bots {
  outline: none;
}
</style>
