<script setup lang="ts">
import { Hash, Lock, MessageSquare, Volume2 } from 'lucide-vue-next'
import { computed, reactive, ref } from 'vue'
import type { AccountView } from '../../client/bridge'
import { request } from '../bridge/commands'
import { knowsRoles } from '../roles/standing'
import { closeDialog } from '../shell/dialogs'
import { useNavigation } from '../shell/navigation'
import { useAction } from '../ui/action'
import { attempt } from '../ui/toasts'
import UiButton from '../ui/UiButton.vue'
import UiChoice from '../ui/UiChoice.vue'
import UiDialog from '../ui/UiDialog.vue'
import UiDisclosure from '../ui/UiDisclosure.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiSelect from '../ui/UiSelect.vue'
import UiSwitch from '../ui/UiSwitch.vue'
import { intendedCategory } from './categories'
import { mayArrange } from './moving'
import RestrictionFields from './RestrictionFields.vue'
import { restrictionsOf } from './restrictions'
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
const form = reactive<
  {
    name: string
    description: string
    kind: 'public' | 'private'
    temporary: boolean
  } & ReturnType<typeof restrictionsOf>
>({
  name: '',
  description: '',
  kind: 'public',
  temporary: false,
  ...restrictionsOf(),
})
const password = ref('')

const category = ref(intendedCategory.value)
intendedCategory.value = null
const categories = computed(() => [
  { value: null, label: t('noCategory') },
  ...account.categories.map(({ id, name }) => ({ value: id, label: name })),
])

const action = useAction(async () => {
  const { channel } = await request(account.id, 'channel.create', {
    ...form,
    voice: use.value === 'voice',
    password: (form.kind === 'public' && password.value) || undefined,
  })
  if (category.value) {
    const spot = { category_id: category.value, before_id: null }
    // The channel exists by now, so a failure here must not keep the form open.
    attempt(request(account.id, 'channel.move', { channel_id: channel.id, ...spot }))
  }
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
      <UiSelect
        v-if="account.categories.length && mayArrange(account)"
        v-model="category"
        :label="t('category')"
        :options="categories"
      />
      <UiDisclosure v-if="knowsRoles(account)" :title="t('restrict')">
        <div class="stack">
          <UiField
            v-if="form.kind === 'public'"
            v-model="password"
            name="password"
            autocapitalize="none"
            :label="t('password')"
            :hint="t('passwordHint')"
          />
          <RestrictionFields :account :values="form" @change="Object.assign(form, $event)" />
          <UiSwitch
            v-model="form.temporary"
            :label="t('temporary')"
            :hint="t(use === 'voice' ? 'temporaryVoice' : 'temporaryText')"
          />
        </div>
      </UiDisclosure>
      <template #buttons
        ><UiButton kind="primary" type="submit" :busy="action.busy">{{
          t('create')
        }}</UiButton></template
      >
    </UiForm>
  </UiDialog>
</template>
