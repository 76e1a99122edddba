<script setup lang="ts">
import { TabsContent, TabsList, TabsRoot, TabsTrigger } from 'reka-ui'
import type { Component } from 'vue'
import { narrow } from './screen'

defineProps<{
  label: string
  tabs: { name: string; label: string; icon: Component }[]
  first: string
}>()
</script>

<template>
  <TabsRoot class="tabs" :default-value="first" :orientation="narrow ? 'horizontal' : 'vertical'">
    <TabsList class="list" :aria-label="label">
      <TabsTrigger v-for="tab in tabs" :key="tab.name" class="tab" :value="tab.name">
        <component :is="tab.icon" :size="16" aria-hidden="true" />{{ tab.label }}
      </TabsTrigger>
    </TabsList>
    <TabsContent v-for="tab in tabs" :key="tab.name" class="page" :value="tab.name">
      <div class="stack"><slot :name="tab.name" /></div>
    </TabsContent>
  </TabsRoot>
</template>

<style scoped>
.tabs {
  display: flex;
  flex: 1;
  min-block-size: 0;
}
.list {
  display: flex;
  flex: none;
  flex-direction: column;
  gap: 2px;
  inline-size: 180px;
  padding: 12px;
  background: var(--sidebar);
}
.tab {
  display: flex;
  align-items: center;
  gap: 9px;
  padding: 7px 10px;
  border-radius: var(--radius);
  outline-offset: -2px;
  color: var(--muted);
  font-weight: 520;
}
.tab:hover {
  background: var(--hover);
}
.tab[data-state='active'] {
  background: var(--accent-soft);
  color: var(--accent);
}
.page {
  flex: 1;
  overflow-y: auto;
  min-inline-size: 0;
  padding: 20px 24px 24px;
  outline-offset: -2px;
}
.tabs[data-orientation='horizontal'] {
  flex-direction: column;
}
.list[data-orientation='horizontal'] {
  flex-flow: row wrap;
  inline-size: auto;
}
.list[data-orientation='horizontal'] svg {
  display: none;
}
</style>
