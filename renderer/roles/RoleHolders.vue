<script setup lang="ts">
import { UserPlus, X } from 'lucide-vue-next'
import { computed, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Role } from '../../protocol/roles'
import { everyone, shownName } from '../people/directory'
import PeopleList from '../people/PeopleList.vue'
import PersonAvatar from '../people/PersonAvatar.vue'
import UiButton from '../ui/UiButton.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiSection from '../ui/UiSection.vue'
import { setRole } from './giving'
import { heldBy, isGivable, mayGiveRoles, obstacleTo } from './standing'
import { t } from './words'

const SHOWN = 50

const { account, role } = defineProps<{ account: AccountView; role: Role; editable: boolean }>()

const adding = ref(false)
const holders = computed(() =>
  everyone(account).filter((user) => heldBy(account, user).some(({ id }) => id === role.id)),
)
const unreached = computed(() => {
  const others = Object.values(account.users).filter((user) => !mayGiveRoles(account, user))
  return [...holders.value, ...others].map(({ id }) => id)
})
</script>

<template>
  <UiSection :title="t('people')">
    <p v-if="role.id === 'member'" class="fine">{{ t('everyMember') }}</p>
    <p v-else-if="role.id === 'guest'" class="fine">{{ t('everyGuest') }}</p>
    <template v-else>
      <ul v-if="holders.length" class="cluster">
        <li v-for="user in holders.slice(0, SHOWN)" :key="user.id">
          <PersonAvatar :account :user-id="user.id" :size="20" />
          <bdi class="truncate">{{ shownName(user) }}</bdi>
          <UiIconButton
            v-if="editable && mayGiveRoles(account, user)"
            :icon="X"
            :label="t('takeFrom', { role: role.name, name: shownName(user) })"
            @click="setRole(account.id, user, role.id, false)"
          />
        </li>
      </ul>
      <p v-else class="fine">{{ t('noHolders') }}</p>
      <p v-if="holders.length > SHOWN" class="fine">
        {{ t('moreHolders', { count: holders.length - SHOWN }) }}
      </p>
      <div v-if="editable && isGivable(role)">
        <UiButton small :icon="UserPlus" @click="adding = true">{{ t('addPeople') }}</UiButton>
      </div>
    </template>
    <UiDialog v-if="adding" :title="t('addPeople')" @close="adding = false">
      <PeopleList v-slot="{ user }" :account :except="unreached">
        <span v-if="obstacleTo(account, role, user)" class="reason fine">
          {{ t(obstacleTo(account, role, user)!) }}
        </span>
        <UiButton
          v-else
          small
          :aria-label="t('giveTo', { role: role.name, name: shownName(user) })"
          @click="setRole(account.id, user, role.id, true)"
        >
          {{ t('give') }}
        </UiButton>
      </PeopleList>
    </UiDialog>
  </UiSection>
</template>

<style scoped>
.cluster > li {
  display: flex;
  align-items: center;
  gap: 7px;
  max-inline-size: 100%;
  min-block-size: 34px;
  padding-inline: 8px 10px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
}
.cluster > li:has(button) {
  padding-inline-end: 0;
}
.reason {
  max-inline-size: 45%;
  text-align: end;
}
</style>
