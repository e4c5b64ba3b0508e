title: MFA fatigue
name: mfa_fatigue
description: >-
  Five or more second-factor prompts for one account were denied or failed within fifteen minutes.
  Someone who has the password may be prompting until the owner gives in.
level: high
author: auditlens
tags: [attack.t1621]
correlation:
  type: event_count
  rules: [mfa_fatigue_refusal]
  group-by: [actor, product]
  timespan: 15m
  condition:
    gte: 5
---
title: Second factor refused
name: mfa_fatigue_refusal
logsource:
  product: auditlens
detection:
  refused:
    event_type: mfa_verification
    outcome: failure
  condition: refused
