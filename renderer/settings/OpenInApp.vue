<script setup lang="ts">
import { useMutationObserver } from '@vueuse/core'
import { shallowRef } from 'vue'
import { t } from './words'

// Only a browser's page has this. It names the same server and invite as the page's own link.
const alternate = document.querySelector<HTMLLinkElement>('link#app-link')
const href = shallowRef(alternate?.href)
useMutationObserver(alternate, () => (href.value = alternate?.href), { attributes: true })
</script>

<template>
  <a v-if="href" :href>{{ t('openInApp') }}</a>
</template>

<style scoped>
a {
  justify-self: center;
  align-self: center;
  font-size: var(--text-sm);
  font-weight: 560;
}
</style>
