import '@fontsource-variable/inter/wght.css'
import './design/tokens.css'
import './design/base.css'
import { createPinia } from 'pinia'
import { createApp } from 'vue'
import ParlorApp from './shell/ParlorApp.vue'

createApp(ParlorApp).use(createPinia()).mount('#app')
