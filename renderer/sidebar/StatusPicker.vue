<script setup lang="ts">
import { Check } from 'lucide-vue-next'
import { ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Params } from '../../protocol/contract'
import { request } from '../bridge/commands'
import { describePresence } from '../people/directory'
import { allowed } from '../people/roles'
import { showDialog } from '../shell/dialogs'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiPresence from '../ui/UiPresence.vue'
import { t } from './words'

const CHOICES = [
  { availability: 'auto', presence: 'online' },
  { availability: 'away', presence: 'away' },
  { availability: 'dnd', presence: 'dnd' },
] as const

const { account } = defineProps<{ account: AccountView }>()
const emit = defineEmits<{ done: [] }>()

async function update(change: Params<'profile.update'>): Promise<void> {
  await request(account.id, 'profile.update', change)
  emit('done')
}

const text = ref(account.me.status_text)
const action = useAction(() => update({ status_text: text.value }))

function editProfile(): void {
  emit('done')
  showDialog('profile')
}
</script>

<template>
  <div class="picker">
    <UiForm v-if="allowed(account, 'edit_profile')" :action>
      <UiField
        v-model="text"
        name="status_text"
        :label="t('status')"
        :placeholder="t('statusExample')"
      />
      <template #buttons>
        <div class="cluster">
          <UiButton small kind="primary" type="submit" :busy="action.busy">{{
            t('setStatus')
          }}</UiButton>
          <UiButton
            v-if="account.me.status_text"
            small
            @click="attempt(update({ status_text: '' }))"
          >
            {{ t('clearStatus') }}
          </UiButton>
        </div>
      </template>
    </UiForm>
    <div class="part" role="group" :aria-label="t('availability')">
      <button
        v-for="{ availability, presence } in CHOICES"
        :key="availability"
        class="choice"
        :aria-description="t(`${presence}Hint`)"
        :aria-pressed="account.me.availability === availability"
        @click="attempt(update({ availability }))"
      >
        <UiPresence :presence />
        <span class="words">
          {{ describePresence(presence) }}
          <span class="fine" aria-hidden="true">{{ t(`${presence}Hint`) }}</span>
        </span>
        <Check v-if="account.me.availability === availability" :size="16" aria-hidden="true" />
      </button>
    </div>
    <div v-if="allowed(account, 'edit_profile')" class="part">
      <button class="choice" @click="editProfile">{{ t('editProfile') }}</button>
    </div>
  </div>
</template>

<style scoped>
.picker {
  inline-size: 276px;
  margin-block-end: -7px;
}
.picker > form {
  gap: 8px;
  margin-block-end: 12px;
}
.part {
  margin-inline: -12px;
  padding: 5px;
  border-block-start: 1px solid var(--line);
}
.part:first-child {
  margin-block-start: -12px;
  border: 0;
}
.choice {
  min-block-size: var(--target);
  display: flex;
  align-items: center;
  gap: 10px;
  inline-size: 100%;
  padding: 6px 8px;
  border-radius: var(--radius);
  outline-offset: -2px;
}
.choice:hover {
  background: var(--hover);
}
.words {
  display: grid;
  flex: 1;
  line-height: 1.3;
}
</style>
