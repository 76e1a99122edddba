<script setup lang="ts">
import { Users, WifiOff } from 'lucide-vue-next'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import UiButton from '../ui/UiButton.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiNotice from '../ui/UiNotice.vue'
import UiRow from '../ui/UiRow.vue'
import UiSearch from '../ui/UiSearch.vue'
import { describePerson, shownName } from './directory'
import { usePeopleSearch } from './finding'
import PersonAvatar from './PersonAvatar.vue'
import { t } from './words'

const { account, except = [] } = defineProps<{
  account: AccountView
  /** The ids of those who are left out. */
  except?: string[]
  pickable?: boolean
}>()
const emit = defineEmits<{ pick: [user: User] }>()
defineSlots<{ default(props: { user: User }): unknown }>()

const { query, found, more } = usePeopleSearch(
  () => account,
  () => except,
)

function pickFirst(event: KeyboardEvent): void {
  const { users } = found.value
  const first = users.find(({ id }) => id !== account.me.id) ?? users[0]
  if (event.isComposing || !first) return
  emit('pick', first)
  // Typing on then starts the next name.
  if (event.target instanceof HTMLInputElement) event.target.select()
}
</script>

<template>
  <div class="people">
    <UiSearch
      v-model="query"
      :label="t('find')"
      :longest="account.limits.search_characters"
      @keydown.enter.prevent="pickFirst"
    />
    <UiNotice v-if="found.remembered" tone="warning" :icon="WifiOff">{{
      t('remembered')
    }}</UiNotice>
    <div class="found">
      <ul v-if="found.users.length">
        <UiRow
          v-for="user in found.users"
          :key="user.id"
          as="li"
          :class="{ pickable }"
          :title="shownName(user)"
          :detail="describePerson(account, user)"
          @click="emit('pick', user)"
        >
          <template #lead><PersonAvatar :account :user-id="user.id" show-presence /></template>
          <slot :user />
        </UiRow>
      </ul>
      <UiEmptyState
        v-else-if="!found.hasMore"
        :icon="Users"
        :title="t(query.trim() ? 'nobody' : 'nobodyElse')"
        :text="t(query.trim() ? 'nobodyHint' : 'nobodyElseHint')"
      />
      <UiButton v-if="found.hasMore" kind="link" small @click="more">{{ t('more') }}</UiButton>
    </div>
  </div>
</template>

<style scoped>
.people {
  display: flex;
  flex-direction: column;
  gap: 8px;
}
.found {
  overflow: hidden auto;
  max-block-size: var(--list-height, none);
  margin-inline: -8px;
  padding-inline: 8px;
}
.people li.pickable {
  margin-inline: -8px;
  padding-inline: 8px;
  border: 0;
  border-radius: var(--radius);
  cursor: pointer;
}
.pickable:hover {
  background: var(--hover);
}
</style>
