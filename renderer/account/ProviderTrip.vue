<script setup lang="ts">
import { ExternalLink } from 'lucide-vue-next'
import { ref } from 'vue'
import { useApp } from '../bridge/app'
import { useAction } from '../ui/action'
import UiButton from '../ui/UiButton.vue'
import UiField from '../ui/UiField.vue'
import UiForm from '../ui/UiForm.vue'
import UiLoading from '../ui/UiLoading.vue'
import UiNotice from '../ui/UiNotice.vue'
import { onReturnCode } from './returning'
import { t } from './words'

const { leave, arrive } = defineProps<{
  name: string
  /** Gives the address of the provider's page. */
  leave: (inBrowser: boolean) => Promise<string>
  arrive: (returnCode: string) => Promise<unknown>
}>()
const app = useApp()

const url = ref('')
const code = ref('')

function open(): void {
  // The address is the server's word, and any other scheme could run as this page.
  if (/^https?:\/\//.test(url.value)) window.open(url.value, '_blank', 'noopener,noreferrer')
}

const arriving = useAction(() => arrive(code.value))
const leaving = useAction(async () => {
  code.value = ''
  arriving.failure = null
  url.value = await leave(app.view?.system.web ?? false)
  open()
})
void leaving.run()

onReturnCode((returned) => {
  code.value = returned
  void arriving.run()
})
</script>

<template>
  <UiLoading :action="leaving" :label="t('trip_leaving', { name })">
    <UiNotice :icon="ExternalLink">{{ t('trip_waiting', { name }) }}</UiNotice>
    <div class="cluster">
      <UiButton kind="primary" @click="open">{{ t('trip_open', { name }) }}</UiButton>
      <UiButton kind="link" @click="leaving.run()">{{ t('trip_again') }}</UiButton>
    </div>
    <UiForm :action="arriving">
      <UiField
        v-model="code"
        name="return_code"
        :label="t('trip_code')"
        :hint="t('trip_code_hint')"
        autocapitalize="off"
      />
      <template #buttons
        ><UiButton type="submit" :busy="arriving.busy">{{ t('finish') }}</UiButton></template
      >
    </UiForm>
  </UiLoading>
</template>
