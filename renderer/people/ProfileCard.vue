<script setup lang="ts">
import { MessageCircle, Pencil, Phone } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import { showDialog } from '../shell/dialogs'
import UiButton from '../ui/UiButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import { callPerson, messagePerson } from './contact'
import { nameOf } from './directory'
import ProfileSummary from './ProfileSummary.vue'
import { t } from './words'

const { account, userId, channel } = defineProps<{
  account: AccountView
  userId: string
  channel?: Channel
}>()

const open = ref(false)
const user = computed(() => account.users[userId])
const name = computed(() => nameOf(account, userId, channel))
</script>

<template>
  <UiPopover v-model:open="open" :label="t('profileOf', { name })" side="right" flush>
    <template #trigger><slot /></template>
    <div v-if="user" class="card">
      <ProfileSummary :account :user :nickname="channel?.nicknames[userId]" />
      <div class="buttons" @click="open = false">
        <UiButton
          v-if="userId === account.me.id"
          small
          :icon="Pencil"
          @click="showDialog('profile')"
        >
          {{ t('editProfile') }}
        </UiButton>
        <template v-else>
          <UiButton
            small
            kind="primary"
            :icon="MessageCircle"
            @click="messagePerson(account.id, userId)"
          >
            {{ t('message') }}
          </UiButton>
          <UiButton
            small
            :icon="Phone"
            :disabled="account.status.state !== 'online'"
            @click="callPerson(account.id, userId)"
          >
            {{ t('call') }}
          </UiButton>
        </template>
      </div>
    </div>
    <p v-else class="unknown muted">{{ name }}</p>
  </UiPopover>
</template>

<style scoped>
.card {
  inline-size: 272px;
}
.buttons {
  display: grid;
  grid-auto-columns: 1fr;
  grid-auto-flow: column;
  gap: 8px;
  padding: 0 16px 16px;
}
.unknown {
  padding: 12px 16px;
}
</style>
