<script setup lang="ts">
import { Plus } from 'lucide-vue-next'
import { useApp } from '../bridge/app'
import { useJoining } from '../join/joining'
import { useNavigation } from './navigation'
import ServerTile from './ServerTile.vue'
import { t } from './words'

const app = useApp()
const navigation = useNavigation()
const joining = useJoining()
</script>

<template>
  <nav class="servers" :aria-label="t('servers')">
    <ServerTile
      v-for="account in app.accounts"
      :key="account.id"
      :account
      :current="account.id === navigation.account?.id"
      @click="navigation.openServer(account.id)"
    />
    <button
      class="add"
      :aria-label="t('addServer')"
      :title="t('addServer')"
      @click="joining.go('choose')"
    >
      <Plus :size="19" aria-hidden="true" />
    </button>
  </nav>
</template>

<style scoped>
.servers {
  display: flex;
  flex-direction: column;
  align-items: center;
  gap: 12px;
  overflow: hidden auto;
  padding-block: 12px;
  background: var(--rail);
  color: var(--on-rail);
}
.servers::-webkit-scrollbar {
  display: none;
}
.servers > button {
  flex: none;
  inline-size: 44px;
  block-size: 44px;
  border-radius: var(--radius-arch);
  outline-color: var(--amber);
  transition: background var(--quick);
}
.add {
  display: grid;
  place-items: center;
  border: 1.5px dashed var(--rail-line);
}
.add:hover {
  background: var(--rail-tile);
}
</style>
