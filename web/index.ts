// In this order: each has done its work before the next one loads.
import './no-eval'
import './bridge'
import '../renderer/main'
