<script setup lang="ts">
import { ArrowLeft, Lock, Trash2 } from 'lucide-vue-next'
import { computed, onMounted, useTemplateRef } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Role } from '../../protocol/roles'
import { BUILT_IN_ROLES } from '../../protocol/text/default-roles'
import { request } from '../bridge/commands'
import { shownName } from '../people/directory'
import PersonAvatar from '../people/PersonAvatar.vue'
import TintedName from '../people/TintedName.vue'
import ColorChoice from '../settings/ColorChoice.vue'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiNotice from '../ui/UiNotice.vue'
import { useRoleDraft } from './draft'
import RoleHolders from './RoleHolders.vue'
import RolePermissions from './RolePermissions.vue'
import RoleTag from './RoleTag.vue'
import { knowsRoles } from './standing'
import { t } from './words'

const { account, role } = defineProps<{
  account: AccountView
  /** Without one, a role is being made. */
  role?: Role
  editable: boolean
}>()
const emit = defineEmits<{ back: []; created: [id: string] }>()

const { form, permissions, grant, placing, changed, reset, save } = useRoleDraft(
  () => account,
  () => role,
)
const builtIn = computed(() => BUILT_IN_ROLES.includes(role?.id ?? ''))

const heading = useTemplateRef<HTMLElement>('heading')
onMounted(() => role && heading.value?.focus())

const action = useAction(async () => {
  const { id } = await save()
  if (role) heading.value?.focus({ preventScroll: true })
  else emit('created', id)
})

function leave(): void {
  if (!changed.value) return emit('back')
  askFirst({
    title: t('discardAsk'),
    text: t('discardText'),
    verb: t('discard'),
    work: () => Promise.resolve(emit('back')),
  })
}

function remove({ id, name }: Role): void {
  askFirst({
    title: t('deleteAsk', { name }),
    text: t('deleteText'),
    verb: t('delete'),
    work: () => request(account.id, 'role.delete', { role_id: id }),
  })
}
</script>

<template>
  <div class="top">
    <UiIconButton class="back" :icon="ArrowLeft" :label="t('back')" @click="leave" />
    <h3 ref="heading" class="truncate" tabindex="-1">
      <bdi>{{ role?.name ?? t('new') }}</bdi>
    </h3>
    <UiButton v-if="role && editable && !builtIn" small :icon="Trash2" @click="remove(role)">
      {{ t('deleteRole') }}
    </UiButton>
  </div>
  <UiNotice v-if="!editable && knowsRoles(account)" :icon="Lock">
    {{ t(role?.id === 'owner' ? 'ownerRole' : 'unreachable') }}
  </UiNotice>

  <UiForm :action>
    <fieldset class="stack" :disabled="!editable">
      <UiField
        v-model="form.name"
        name="name"
        :label="t('name')"
        :placeholder="t('nameExample')"
        :focused="!role"
      />
      <div class="pair">
        <UiField
          v-model="form.rank"
          name="rank"
          inputmode="numeric"
          :label="t('rank')"
          :hint="builtIn ? t('rankFixed') : placing.text"
          :disabled="builtIn"
        />
        <UiField
          v-model="form.badge"
          name="badge"
          :label="t('badge')"
          :hint="t('badgeHint', { count: account.limits.badge_characters })"
        />
      </div>
      <ColorChoice v-model="form.color" />
    </fieldset>
    <div class="preview" role="group" :aria-label="t('preview')">
      <PersonAvatar :account :user-id="account.me.id" :size="28" />
      <strong class="truncate"
        ><TintedName :name="shownName(account.me)" :color="form.color"
      /></strong>
      <RoleTag v-if="form.badge.trim()" :text="form.badge" :color="form.color" />
      <span class="caption" aria-hidden="true">{{ t('preview') }}</span>
    </div>
    <RoleHolders v-if="role" :account :role :editable />
    <RolePermissions
      :account
      :saved="role?.permissions ?? []"
      :permissions
      :editable
      @grant="grant"
    />

    <template #buttons>
      <div v-if="editable && (changed || !role)" class="saving cluster trailing">
        <p
          v-if="action.failure && !((action.failure.field ?? '') in form)"
          class="failed"
          aria-hidden="true"
        >
          {{ action.failure.message }}
        </p>
        <p v-else class="fine" role="status">{{ t(role ? 'unsaved' : 'addsUp') }}</p>
        <UiButton v-if="role" small @click="reset">{{ t('discard') }}</UiButton>
        <UiButton small kind="primary" type="submit" :busy="action.busy">
          {{ t(role ? 'save' : 'create') }}
        </UiButton>
      </div>
    </template>
  </UiForm>
</template>

<style scoped>
.top,
.preview {
  display: flex;
  align-items: center;
  gap: 8px;
}
h3 {
  flex: 1;
  outline: 0;
  font-size: var(--text-lg);
}
[dir='rtl'] .back {
  scale: -1 1;
}
.preview {
  overflow: hidden;
  padding: 9px 12px;
  border-radius: var(--radius);
  background: var(--sidebar);
}
.preview > .caption {
  flex: none;
  margin-inline-start: auto;
}
.saving {
  position: sticky;
  inset-block-end: -8px;
  padding: 8px 12px;
  border: 1px solid var(--line-medium);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow);
}
.saving > p {
  flex: 1 1 90px;
}
.failed {
  color: var(--danger);
  font-size: var(--text-sm);
}
</style>
