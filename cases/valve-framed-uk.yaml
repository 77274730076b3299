# Розрахунок у рамці ЄСКД. Вихідні дані — з прикладу Сеспедес Гарсія (2024), розділ 4.
# Реквізити, схема, вимога й тексти автора умовні.
procedure: residual-life
title: Клапан електромагнітний ПЕК-12. Розрахунок залишкового ресурсу
language: uk
document:
  layout: eskd
  number: АБВГ.494112.012 РР
  revision: Б
  date: 01.04.2026
  object: Клапан ПЕК-12, зав. № 0117
  organisation: Назва підприємства
  signoff:  # Прізвище задають так: {role: Розробив, name: Прізвище І. Б.}
    - {role: Розробив}
    - {role: Перевірив}
    - {role: Н. контр.}
    - {role: Затвердив}
  purpose: |
    Клапан відпрацював {operating_time} без відмови. Потрібно визначити:

    - гамма-відсотковий залишковий ресурс та його нижню довірчу межу;
    - чи можна продовжити експлуатацію на {further_service}.
  sketch: {file: valve-framed-uk.svg, caption: Схема клапана}
  conclusion: |
    Експлуатацію можна продовжити на **{further_service}**. Під час наступної зупинки оглянути сідло й ущільнення.
  references: [Складальне креслення АБВГ.494112.012 СК, Протокол випробувань № 41]
  changes:
    - {revision: А, date: 02.03.2026, note: Перший випуск}
    - {revision: Б, date: 01.04.2026, note: Уточнено наробіток за формуляром}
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
  gamma_residual_life: "≥ 500 циклів"
expect:
  gamma_residual_life: 1018,291 циклу
