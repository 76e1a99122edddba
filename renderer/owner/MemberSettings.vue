<script setup lang="ts">
import { useTimestamp } from '@vueuse/core'
import { Users } from 'lucide-vue-next'
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { knowsRoles } from '../roles/standing'
import UiEmptyState from '../ui/UiEmptyState.vue'
import UiSearch from '../ui/UiSearch.vue'
import FilterChips from './FilterChips.vue'
import MemberEntry from './MemberEntry.vue'
import { useMembers } from './members'
import PagedAnswers from './PagedAnswers.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const filters = (['all', 'guests', 'silenced', 'banned'] as const).map((value) => ({
  value,
  label: t(`only_${value}`),
}))

const query = ref('')
const only = ref<(typeof filters)[number]['value']>('all')
const now = useTimestamp({ interval: 5000 })

const { answers, members } = useMembers(
  () => account,
  () => ({
    query: query.value.trim().replace(/^@/, ''),
    only: only.value === 'all' ? undefined : only.value,
  }),
)
</script>

<template>
  <div class="cards">
    <UiSearch
      v-model="query"
      :label="t('find_member')"
      :longest="account.limits.search_characters"
    />
    <FilterChips v-if="knowsRoles(account)" v-model="only" :label="t('show')" :options="filters" />
  </div>
  <PagedAnswers :answers :empty="!members.length">
    <ul :aria-label="t('members')">
      <MemberEntry v-for="member in members" :key="member.id" :account :member :now />
    </ul>
    <template #empty>
      <UiEmptyState :icon="Users" :title="t('no_members')" :text="t('no_members_hint')" />
    </template>
  </PagedAnswers>
</template>
