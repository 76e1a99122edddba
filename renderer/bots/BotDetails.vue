<script setup lang="ts">
import { ArrowLeft, Trash2 } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Bot } from '../../protocol/bots'
import DeleteAccountDialog from '../account/DeleteAccountDialog.vue'
import { shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import RolePicker from '../roles/RolePicker.vue'
import { usageOf } from '../slash/line'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSection from '../ui/UiSection.vue'
import BotChannels from './BotChannels.vue'
import { describeMaker, mayManage, tokenObstacle } from './makers'
import TokenList from './TokenList.vue'
import { t } from './words'

const { account, bot } = defineProps<{ account: AccountView; bot: Bot }>()
defineEmits<{ back: [] }>()

const user = computed(() => account.users[bot.user.id] ?? bot.user)
const managed = computed(() => mayManage(account, bot))
const deleting = ref(false)
</script>

<template>
  <div>
    <UiButton kind="link" :icon="ArrowLeft" @click="$emit('back')">{{ t('all_bots') }}</UiButton>
  </div>
  <UiRow :title="shownName(user)" :detail="describeMaker(account, bot)">
    <template #lead><PersonAvatar :account :user-id="user.id" show-presence /></template>
    <UiButton v-if="managed" small :icon="Trash2" @click="deleting = true">{{
      t('delete_bot')
    }}</UiButton>
  </UiRow>
  <UiSection :title="t('tokens')">
    <TokenList v-if="managed" :account :bot="user" :obstacle="tokenObstacle(account, bot)" />
    <UiNotice v-else>{{ t('out_of_reach') }}</UiNotice>
  </UiSection>
  <UiSection :title="t('roles')"><RolePicker :account :user /></UiSection>
  <UiSection :title="t('channels')"><BotChannels :account :bot-id="user.id" /></UiSection>
  <UiSection :title="t('commands')">
    <ul v-if="bot.commands.length" :aria-label="t('commands')">
      <UiRow
        v-for="command in bot.commands"
        :key="command.name"
        as="li"
        :title="usageOf(command)"
        :detail="command.description"
      />
    </ul>
    <p v-else class="fine">{{ t('no_commands') }}</p>
  </UiSection>
  <DeleteAccountDialog v-if="deleting" :account :user @close="deleting = false" />
</template>
