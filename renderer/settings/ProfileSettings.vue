<script setup lang="ts">
import { Users } from 'lucide-vue-next'
import { computed } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import PicturePicker from '../files/PicturePicker.vue'
import ProfileSummary from '../people/ProfileSummary.vue'
import { useAction } from '../ui/action'
import { useEdits } from '../ui/edits'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import ColorChoice from './ColorChoice.vue'
import ScopeNote from './ScopeNote.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const { form, changes, reset } = useEdits(() => ({
  display_name: account.me.display_name ?? '',
  status_text: account.me.status_text,
  color: account.me.color,
}))
const preview = computed(() => ({
  ...account.me,
  ...form,
  display_name: form.display_name.trim() || null,
}))

const action = useAction(async () => {
  const changed = changes()
  const display_name = 'display_name' in changed ? preview.value.display_name : undefined
  await request(account.id, 'profile.update', { ...changed, display_name })
  reset()
  toast(t('profileSaved'))
})

function setPicture(picture_id: string | null): void {
  attempt(request(account.id, 'profile.update', { picture_id }))
}
</script>

<template>
  <ScopeNote :icon="Users" :text="t('scopeProfile', { server: account.server.name })" />
  <div class="editor">
    <UiForm :action>
      <UiField
        v-model="form.display_name"
        name="display_name"
        :label="t('displayName')"
        :placeholder="account.me.username"
        :hint="t('displayNameHint', { name: account.me.username })"
      />
      <UiField
        v-model="form.status_text"
        name="status_text"
        :label="t('status')"
        :placeholder="t('statusExample')"
      />
      <ColorChoice v-model="form.color" />
      <template #buttons>
        <div class="cluster">
          <UiButton kind="primary" type="submit" :busy="action.busy">{{
            t('saveProfile')
          }}</UiButton>
          <UiButton v-if="Object.keys(changes()).length" @click="reset">{{ t('undo') }}</UiButton>
        </div>
      </template>
    </UiForm>
    <div class="side">
      <section class="preview" :aria-label="t('preview')">
        <ProfileSummary :account :user="preview" />
      </section>
      <PicturePicker
        :account
        :label="t('picture')"
        :has-picture="account.me.picture_id !== null"
        @change="setPicture"
      />
    </div>
  </div>
</template>

<style scoped>
.editor {
  display: flex;
  flex-wrap: wrap;
  align-items: start;
  gap: 20px;
}
.editor > form {
  flex: 1 1 286px;
}
.side {
  display: grid;
  flex: 0 0 208px;
  grid-template-columns: minmax(0, 1fr);
  gap: 12px;
}
.preview {
  overflow: hidden;
  border: 1px solid var(--line);
  border-radius: var(--radius-lg);
  background: var(--raised);
  box-shadow: var(--shadow-sm);
}
</style>
