<script setup lang="ts">
import { Trash2 } from 'lucide-vue-next'
import { ref, useId } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { nameOf } from '../people/directory'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import UiButton from '../ui/UiButton.vue'
import UiForm from '../ui/UiForm.vue'
import UiIconButton from '../ui/UiIconButton.vue'
import UiSection from '../ui/UiSection.vue'
import { formatMoment } from '../ui/wording'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()

const id = useId()
const text = ref('')

const action = useAction(async () => {
  await request(account.id, 'announcement.create', { text: text.value })
  text.value = ''
})

function remove(announcement_id: string): void {
  askFirst({
    title: t('delete_title'),
    text: t('delete_text'),
    verb: t('delete_verb'),
    work: () => request(account.id, 'announcement.delete', { announcement_id }),
  })
}
</script>

<template>
  <p class="muted">{{ t('about') }}</p>
  <UiForm :action>
    <div class="field">
      <label :for="id">{{ t('new') }}</label>
      <textarea
        :id
        v-model="text"
        class="control"
        dir="auto"
        rows="3"
        :maxlength="account.limits.announcement_characters"
      />
    </div>
    <template #buttons>
      <div>
        <UiButton kind="primary" type="submit" :busy="action.busy">{{ t('announce') }}</UiButton>
      </div>
    </template>
  </UiForm>
  <UiSection :title="t('current')">
    <ul v-if="account.announcements.length" class="cards">
      <li v-for="one in account.announcements" :key="one.id">
        <div :id="`${id}-${one.id}`">
          <p class="text" dir="auto" v-text="one.text" />
          <p class="fine">
            {{
              t('byline', {
                name: nameOf(account, one.created_by),
                time: formatMoment(one.created_at),
              })
            }}
          </p>
        </div>
        <UiIconButton
          :icon="Trash2"
          :label="t('delete')"
          :aria-describedby="`${id}-${one.id}`"
          @click="remove(one.id)"
        />
      </li>
    </ul>
    <p v-else class="muted">{{ t('none') }}</p>
  </UiSection>
</template>

<style scoped>
.field {
  display: grid;
  gap: 5px;
}
label {
  font-size: var(--text-sm);
  font-weight: 560;
}
textarea {
  block-size: auto;
  padding-block: 8px;
  resize: none;
}
li {
  display: grid;
  grid-template-columns: minmax(0, 1fr) auto;
  align-items: start;
  gap: 8px;
  padding: 10px 12px;
  border: 1px solid var(--line);
  border-radius: var(--radius);
  background: var(--raised);
}
.text {
  overflow-wrap: anywhere;
  white-space: pre-wrap;
}
</style>
