<script setup lang="ts">
import { ChevronUp, Plus } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { User } from '../../protocol/users'
import { shownName } from '../people/directory'
import { setRole } from './giving'
import RoleDot from './RoleDot.vue'
import { givenTo, heldBy, isGivable, mayGiveRoles, obstacleTo } from './standing'
import { t } from './words'

const { account, user } = defineProps<{ account: AccountView; user: User }>()

const editing = ref(false)
// The caller's copy may come from a list that does not follow changes.
const person = computed(() => account.users[user.id] ?? user)
const name = computed(() => shownName(person.value))
const editable = computed(() => mayGiveRoles(account, person.value))
const choices = computed(() =>
  account.roles.filter(isGivable).map((role) => {
    const obstacle = obstacleTo(account, role, person.value)
    const held = givenTo(person.value).includes(role.id)
    return { role, held, reason: obstacle ? t(obstacle) : undefined }
  }),
)
</script>

<template>
  <div class="picker">
    <ul class="chips" :aria-label="t('rolesOf', { name })">
      <li v-for="role in heldBy(account, person)" :key="role.id" class="chip">
        <RoleDot :color="role.color" /><bdi class="truncate">{{ role.name }}</bdi>
      </li>
      <li v-if="editable">
        <button
          type="button"
          class="chip edit"
          :aria-label="t('editRolesOf', { name })"
          :aria-expanded="editing"
          @click="editing = !editing"
        >
          <component :is="editing ? ChevronUp : Plus" :size="13" aria-hidden="true" />
          {{ t('editRoles') }}
        </button>
      </li>
    </ul>
    <fieldset v-if="editing && editable" :aria-label="t('editRolesOf', { name })">
      <label v-for="{ role, held, reason } in choices" :key="role.id" :class="{ barred: reason }">
        <input
          type="checkbox"
          :checked="held"
          :disabled="Boolean(reason) || account.status.state !== 'online'"
          :aria-label="role.name"
          :aria-description="reason"
          @click.prevent="setRole(account.id, person, role.id, !held)"
        />
        <span class="words">
          <bdi class="truncate">{{ role.name }}</bdi>
          <span v-if="reason" class="fine">{{ reason }}</span>
        </span>
        <RoleDot :color="role.color" />
      </label>
    </fieldset>
  </div>
</template>

<style scoped>
.picker {
  display: grid;
  grid-template-columns: minmax(0, 1fr);
  gap: 8px;
}
.chips {
  display: flex;
  flex-wrap: wrap;
  gap: 5px;
}
.chip {
  display: flex;
  align-items: center;
  gap: 6px;
  max-inline-size: 100%;
  min-block-size: 26px;
  padding-inline: 8px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  font-size: var(--text-xs);
  font-weight: 540;
}
.edit {
  gap: 4px;
  border: 1px dashed var(--line-strong);
  color: var(--accent);
}
fieldset {
  padding: 4px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
label {
  display: flex;
  align-items: center;
  gap: 9px;
  min-block-size: 32px;
  padding: 3px 8px;
  border-radius: var(--radius-sm);
  cursor: pointer;
}
.edit:hover,
label:not(.barred):hover {
  background: var(--hover);
}
.barred {
  color: var(--muted);
  cursor: default;
}
input {
  flex: none;
  inline-size: 16px;
  block-size: 16px;
}
.words {
  display: grid;
  flex: 1;
  justify-items: start;
  line-height: 1.3;
}
.words > bdi {
  max-inline-size: 100%;
}
@media (pointer: coarse) {
  .chip {
    min-block-size: 34px;
  }
  label {
    min-block-size: 44px;
  }
}
</style>
