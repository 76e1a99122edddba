<script setup lang="ts">
import { X } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import GroupOutlook from '../encryption/GroupOutlook.vue'
import { obstacleFor } from '../encryption/standing'
import { nameOf, shownName } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import { toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { formatList } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()

const name = ref('')
const picked = ref<string[]>([])

const suggestedName = computed(() => {
  if (!picked.value.length) return ''
  const letters = [...formatList([account.me.id, ...picked.value].map((id) => nameOf(account, id)))]
  const longest = account.limits.name_characters
  return (letters.length > longest ? [...letters.slice(0, longest - 1), '…'] : letters).join('')
})

const obstacle = computed(() => obstacleFor(account, [account.me.id, ...picked.value]))

function toggle(userId: string): void {
  action.failure = null
  const count = account.limits.group_members
  if (picked.value.includes(userId)) picked.value = picked.value.filter((id) => id !== userId)
  else if (picked.value.length + 1 < count) picked.value.push(userId)
  else toast(t('full', { count }), 'danger')
}

const action = useAction(async () => {
  if (!picked.value.length) throw new Error(t('pickSomeone'))
  const { channel } = await request(account.id, 'group.create', {
    user_ids: picked.value,
    name: name.value.trim() || suggestedName.value,
    // What the dialog promised holds, or the group is not made.
    encrypted: obstacle.value ? undefined : true,
  })
  navigation.open(account.id, channel.id)
  closeDialog()
})
</script>

<template>
  <UiDialog :title="t('new')" @close="closeDialog">
    <PeopleList
      v-slot="{ user }"
      class="list"
      :account
      :except="[account.me.id]"
      pickable
      @pick="toggle($event.id)"
    >
      <input
        type="checkbox"
        :aria-label="shownName(user)"
        :checked="picked.includes(user.id)"
        @click="($event.target as HTMLInputElement).checked = picked.includes(user.id)"
      />
    </PeopleList>
    <ul v-if="picked.length" class="cluster" :aria-label="t('picked')">
      <li v-for="id in picked" :key="id">
        <button
          class="chip"
          :aria-label="t('removePerson', { name: nameOf(account, id) })"
          @click="toggle(id)"
        >
          <PersonAvatar :account :user-id="id" :size="18" />
          <bdi class="truncate">{{ nameOf(account, id) }}</bdi>
          <X :size="13" aria-hidden="true" />
        </button>
      </li>
    </ul>
    <UiForm :action>
      <UiField
        v-model="name"
        name="name"
        :label="t('name')"
        :hint="t('nameHint')"
        :placeholder="suggestedName"
      />
      <GroupOutlook :obstacle />
      <template #buttons>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('create') }}</UiButton>
      </template>
    </UiForm>
  </UiDialog>
</template>

<style scoped>
.list {
  --list-height: 30vh;
}
[type='checkbox'] {
  flex: none;
  inline-size: 17px;
  block-size: 17px;
}
.chip {
  display: flex;
  align-items: center;
  gap: 6px;
  max-inline-size: 200px;
  padding: 4px 8px;
  border-radius: var(--radius);
  background: var(--accent-soft);
  font-size: var(--text-sm);
}
</style>
