<script setup lang="ts">
import { ChevronRight, Lock, Plus, WifiOff } from 'lucide-vue-next'
import { computed, nextTick, ref, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Role } from '../../protocol/roles'
import { rolesOf } from '../../protocol/text/permissions'
import { allowed } from '../people/roles'
import UiButton from '../ui/UiButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import RoleDot from './RoleDot.vue'
import RoleEditor from './RoleEditor.vue'
import RoleTag from './RoleTag.vue'
import { freeRank, knowsRoles, ownRank } from './standing'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const creating = ref(false)
const openId = ref<string>()
const open = computed(() => account.roles.find(({ id }) => id === openId.value))
const list = useTemplateRef<HTMLElement>('list')

const managing = computed(() => knowsRoles(account) && allowed(account, 'manage_roles'))
const noRoom = computed(() => {
  const count = account.limits.roles
  if (account.roles.length >= count) return t('full', { count })
  return freeRank(account.roles, ownRank(account)) === undefined ? t('noRank') : ''
})
const holders = computed(() => {
  const counts = new Map<string, number>()
  for (const user of Object.values(account.users)) {
    if (user.deleted) continue
    for (const { id } of rolesOf(account.roles, user)) counts.set(id, (counts.get(id) ?? 0) + 1)
  }
  return counts
})

function reaches({ rank }: Role): boolean {
  return managing.value && rank < ownRank(account)
}

function describe({ id, rank }: Role): string {
  return [t('rankOf', { rank }), t('holders', { count: holders.value.get(id) ?? 0 })].join(' · ')
}

function show(id: string | undefined): void {
  creating.value = false
  openId.value = id
}

async function back(): Promise<void> {
  const index = account.roles.findIndex(({ id }) => id === openId.value)
  show(undefined)
  await nextTick()
  list.value?.querySelectorAll('button')[Math.max(0, index)]?.focus()
}
</script>

<template>
  <UiNotice v-if="account.status.state !== 'online'" tone="warning" :icon="WifiOff">
    {{ t('offline') }}
  </UiNotice>
  <UiNotice v-else-if="!knowsRoles(account)" tone="warning">{{ t('outdated') }}</UiNotice>

  <RoleEditor
    v-if="open"
    :key="open.id"
    :account
    :role="open"
    :editable="reaches(open)"
    @back="back"
  />
  <RoleEditor v-else-if="creating" :account editable @back="back" @created="show" />
  <template v-else>
    <div class="intro">
      <p class="muted">{{ t('about') }}</p>
      <UiButton
        v-if="managing"
        kind="primary"
        :icon="Plus"
        :disabled="Boolean(noRoom)"
        @click="creating = true"
      >
        {{ t('new') }}
      </UiButton>
    </div>
    <p v-if="managing && noRoom" class="fine">{{ noRoom }}</p>
    <ul ref="list" :aria-label="t('roles')">
      <li v-for="role in account.roles" :key="role.id">
        <button :aria-description="describe(role)" @click="show(role.id)">
          <RoleDot :color="role.color" />
          <span class="words">
            <span class="title">
              <bdi class="truncate">{{ role.name }}</bdi>
              <RoleTag
                v-if="role.badge"
                :text="role.badge"
                :color="role.color"
                aria-hidden="true"
              />
            </span>
            <span class="fine" aria-hidden="true">{{ describe(role) }}</span>
          </span>
          <Lock v-if="!reaches(role)" class="muted" :size="14" aria-hidden="true" />
          <ChevronRight class="muted onward" :size="16" aria-hidden="true" />
        </button>
      </li>
    </ul>
  </template>
</template>

<style scoped>
.intro {
  display: flex;
  flex-wrap: wrap;
  align-items: center;
  gap: 12px 20px;
}
.intro > p {
  flex: 1 1 240px;
}
ul {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
}
li + li {
  border-block-start: 1px solid var(--line);
}
li > button {
  display: flex;
  align-items: center;
  gap: 12px;
  inline-size: 100%;
  padding: 9px 14px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
li:hover {
  background: var(--hover);
}
.words {
  display: grid;
  flex: 1;
  grid-template-columns: minmax(0, 1fr);
}
.title {
  display: flex;
  align-items: center;
  gap: 8px;
  font-weight: 560;
}
[dir='rtl'] .onward {
  scale: -1 1;
}
</style>
