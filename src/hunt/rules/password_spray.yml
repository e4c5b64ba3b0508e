title: Password spray
name: password_spray
description: >-
  One address failed to log in to six or more accounts within ten minutes. Trying a few passwords
  on many accounts avoids lockouts.
level: high
author: auditlens
tags: [attack.t1110.003]
correlation:
  type: value_count
  rules: [password_spray_failure]
  group-by: [ip]
  timespan: 10m
  condition:
    field: actor
    gte: 6
---
title: Failed login
name: password_spray_failure
logsource:
  product: auditlens
detection:
  failed:
    event_type: account_login
    outcome: failure
  # Entra logs a prompt for MFA and an expired session as failures.
  interrupted:
    details.error_number: ['50058', '50072', '50074', '50076', '50079', '50125', '50133', '50140', '50173', '70043', '70044', '700082']
  condition: failed and not interrupted
