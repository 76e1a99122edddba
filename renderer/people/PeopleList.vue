<script setup lang="ts">
import { Users } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import UiAvatar from '../ui/UiAvatar.vue'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiRow from '../ui/UiRow.vue'
import UiSearch from '../ui/UiSearch.vue'
import { matches } from '../ui/wording'
import { describePerson, presenceOf } from './directory'

const SHOWN = 50

const { users } = defineProps<{ account: AccountView; users: User[]; pickable?: boolean }>()
const emit = defineEmits<{ pick: [user: User] }>()
defineSlots<{ default(props: { user: User }): unknown }>()

const query = ref('')
const found = computed(() => users.filter(({ username }) => matches(username, query.value)))

function pickFirst(event: KeyboardEvent): void {
  if (!event.isComposing && found.value[0]) emit('pick', found.value[0])
}
</script>

<template>
  <div class="people">
    <UiSearch v-model="query" label="Find a person" @keydown.enter.prevent="pickFirst" />
    <ul v-if="found.length">
      <UiRow
        v-for="user in found.slice(0, SHOWN)"
        :key="user.id"
        as="li"
        :class="{ pickable }"
        :title="user.username"
        :detail="describePerson(account, user)"
        @click="emit('pick', user)"
      >
        <template #lead
          ><UiAvatar :name="user.username" :presence="presenceOf(account, user.id)"
        /></template>
        <slot :user />
      </UiRow>
    </ul>
    <UiEmptyState
      v-else
      :icon="Users"
      title="Nobody by that name"
      text="Check the spelling, or try part of the name."
    />
    <p v-if="found.length > SHOWN" class="fine">
      {{ found.length - SHOWN }} more. Type a name to find them.
    </p>
  </div>
</template>

<style scoped>
.people {
  display: flex;
  flex-direction: column;
  gap: 8px;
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
