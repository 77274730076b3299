# Приклад зі статті Сеспедес Гарсія (2024), розділ 4. Реквізити документа й вимога умовні.
# Вимогу виконано лише за точковою оцінкою: нижня довірча межа гамма-відсоткового ресурсу становить 707 циклів. Щоб
# ухвалювати рішення за межею, установіть вимогу до gamma_residual_life_lower.
procedure: residual-life
title: Розрахунок залишкового ресурсу електромагнітного клапана
language: uk
document:
  number: РР-0042
  revision: А
  date: 02.03.2026
  object: Клапан ПЕК-12, зав. № 0117
  organisation: Назва підприємства
  signoff:
    - {role: Розробив}
    - {role: Перевірив}
    - {role: Н. контр.}
    - {role: Затвердив}
inputs:
  operating_time: 30 тис. циклів
  units_observed: 1
  confidence: 95 %
  cv:
    value: 0,5
    source: Рекомендовано для зносу і втоми
  cv_upper: 0,7
  further_service: 500 циклів
require:
  gamma_residual_life: "≥ 1000 циклів"
expect:
  gamma_residual_life: 1018,291 циклу
  gamma_residual_life_lower: 707,8457 циклу
  further_service_reliability_lower: 0,9283000
  mean_residual_life:
    value: 9377,658 циклу
    published: 9383 цикли
    note: У статті використано округлені табличні значення.
