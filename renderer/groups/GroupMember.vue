<script setup lang="ts">
import { Pencil, UserMinus } from 'lucide-vue-next'
import { computed, ref, watch } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Channel } from '../../protocol/channels'
import type { User } from '../../protocol/users'
import { request } from '../bridge/commands'
import { describePerson, nameOf, shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import { allowed, isOverruled } from '../people/roles'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiPopover from '../ui/UiPopover.vue'
import UiRow from '../ui/UiRow.vue'
import { t } from './words'

const { account, channel, user } = defineProps<{
  account: AccountView
  channel: Channel
  user: User
}>()

const name = computed(() => shownName(user))
const member = computed(() => ({ channel_id: channel.id, user_id: user.id }))
const detail = computed(() =>
  [channel.nicknames[user.id] && name.value, describePerson(account, user)]
    .filter(Boolean)
    .join(' · '),
)

const naming = ref(false)
const nickname = ref('')
watch(naming, () => (nickname.value = channel.nicknames[user.id] ?? ''))
const action = useAction(async () => {
  await request(account.id, 'group.nickname', {
    ...member.value,
    nickname: nickname.value.trim() || null,
  })
  naming.value = false
})

function remove(): void {
  askFirst({
    title: t('removeAsk', { name: name.value }),
    text: t('removeText', { group: channel.name }),
    verb: t('remove'),
    work: () => request(account.id, 'group.remove', member.value),
  })
}
</script>

<template>
  <UiRow as="li" :title="nameOf(account, user.id, channel)" :detail>
    <template #lead><PersonAvatar :account :user-id="user.id" show-presence /></template>
    <UiIconButton
      v-if="isOverruled(account, user, channel) && allowed(account, 'manage_people', channel)"
      :icon="UserMinus"
      :label="t('removePerson', { name })"
      @click="remove"
    />
    <UiPopover
      v-if="allowed(account, 'send', channel)"
      v-model:open="naming"
      :label="t('nicknameFor', { name })"
      align="end"
    >
      <template #trigger
        ><UiIconButton :icon="Pencil" :label="t('nicknameFor', { name })"
      /></template>
      <UiForm class="naming" :action>
        <UiField
          v-model="nickname"
          name="nickname"
          :label="t('nickname')"
          :hint="t('nicknameHint')"
          :placeholder="name"
        />
        <template #buttons>
          <UiButton small kind="primary" type="submit" :busy="action.busy">{{
            t('saveNickname')
          }}</UiButton>
        </template>
      </UiForm>
    </UiPopover>
  </UiRow>
</template>

<style scoped>
.naming {
  inline-size: 250px;
}
</style>
