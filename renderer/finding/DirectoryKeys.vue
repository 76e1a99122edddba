<script setup lang="ts">
import { Copy, KeyRound } from 'lucide-vue-next'
import { ref, shallowRef } from 'vue'
import type { DirectoryKey } from '../../protocol/directory'
import { request, send } from '../bridge/commands'
import { useAction } from '../ui/action'
import { askFirst } from '../ui/confirm'
import { attempt, toast } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiCopyLink from '../ui/UiCopyLink.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiRow from '../ui/UiRow.vue'
import { describeCrowd, joinFacts } from './facts'
import { t } from './words'

const { accountId } = defineProps<{ accountId: string; address: string; keys: DirectoryKey[] }>()
const emit = defineEmits<{ changed: [] }>()

const label = ref('')
const made = shallowRef<{ key: DirectoryKey; secret: string } | null>(null)

const making = useAction(async () => {
  made.value = await request(accountId, 'directory.create_key', { label: label.value })
  label.value = ''
  emit('changed')
})

function describe({ entry }: DirectoryKey): string {
  return entry ? joinFacts(entry.name, entry.url, describeCrowd(entry)) : t('key_silent')
}

function askToRevoke(key: DirectoryKey): void {
  askFirst({
    title: t('revoke_title'),
    text: t('revoke_text', { label: key.label }),
    verb: t('revoke'),
    work: async () => {
      await request(accountId, 'directory.revoke_key', { key_id: key.id })
      emit('changed')
    },
  })
}

async function copy(text: string): Promise<void> {
  await send('app.copy', { text })
  toast(t('key_copied'))
}
</script>

<template>
  <UiCopyLink :label="t('own_address')" :link="address" />
  <h3>{{ t('keys') }}</h3>
  <ul v-if="keys.length" :aria-label="t('keys')">
    <UiRow v-for="key in keys" :key="key.id" as="li" :title="key.label" :detail="describe(key)">
      <UiButton
        small
        :aria-label="t('revoke_named', { label: key.label })"
        @click="askToRevoke(key)"
      >
        {{ t('revoke') }}
      </UiButton>
    </UiRow>
  </ul>
  <p v-else class="fine">{{ t('no_keys') }}</p>
  <UiForm :action="making">
    <UiField v-model="label" name="label" :label="t('key_name')" />
    <template #buttons>
      <div>
        <UiButton type="submit" :icon="KeyRound" :busy="making.busy">{{ t('make_key') }}</UiButton>
      </div>
    </template>
  </UiForm>
  <UiDialog v-if="made" :title="t('new_key_title', { label: made.key.label })" @close="made = null">
    <p class="muted">{{ t('new_key_text') }}</p>
    <input
      class="control code"
      dir="ltr"
      readonly
      :aria-label="t('new_key')"
      :value="made.secret"
    />
    <UiButton kind="primary" :icon="Copy" @click="attempt(copy(made.secret))">
      {{ t('copy_key') }}
    </UiButton>
  </UiDialog>
</template>
