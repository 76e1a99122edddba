<script setup lang="ts">
import { Hash, Lock, MessageSquare, Volume2 } from 'lucide-vue-next'
import { reactive, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import type { Params } from '../../protocol/contract'
import { request } from '../bridge/commands'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import { t } from './words'

const { account } = defineProps<{ account: AccountView }>()
const navigation = useNavigation()

const kinds = [
  { value: 'public', label: t('public'), hint: t('publicHint'), icon: Hash },
  { value: 'private', label: t('private'), hint: t('privateHint'), icon: Lock },
] as const

const uses = [
  { value: 'text', label: t('text'), hint: t('textHint'), icon: MessageSquare },
  { value: 'voice', label: t('voice'), hint: t('voiceHint'), icon: Volume2 },
] as const

const use = ref<'text' | 'voice'>('text')
const form = reactive<Required<Omit<Params<'channel.create'>, 'voice'>>>({
  name: '',
  description: '',
  kind: 'public',
})
const action = useAction(async () => {
  const voice = use.value === 'voice'
  const { channel } = await request(account.id, 'channel.create', { ...form, voice })
  navigation.open(account.id, channel.id)
  closeDialog()
})
</script>

<template>
  <UiDialog :title="t('new')" @close="closeDialog">
    <UiForm :action>
      <UiField
        v-model="form.name"
        name="name"
        :label="t('name')"
        :placeholder="t('nameExample')"
        focused
      />
      <UiField
        v-model="form.description"
        name="description"
        :label="t('description')"
        :hint="t('descriptionHint')"
      />
      <UiChoice v-model="use" :label="t('use')" :options="uses" />
      <UiChoice v-model="form.kind" :label="t('visibility')" :options="kinds" />
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('create')
        }}</UiButton></template
      >
    </UiForm>
  </UiDialog>
</template>
