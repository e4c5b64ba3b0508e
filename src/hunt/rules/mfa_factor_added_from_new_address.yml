title: Second factor added after a login from a new address
name: mfa_factor_added_from_new_address
description: >-
  An account enrolled a factor within an hour of logging in from an address that is new to it. An
  attacker's own factor outlasts a password reset.
level: high
author: auditlens
tags: [attack.t1098.005, attack.t1556.006]
correlation:
  type: temporal_ordered
  rules: [new_address_login, new_address_enrollment]
  group-by: [actor]
  timespan: 1h
---
title: Login from a new address
name: new_address_login
auditlens.new: ip
logsource:
  product: auditlens
detection:
  login:
    event_type: [account_login, mfa_verification]
    outcome: success
  condition: login
---
title: Second factor added
name: new_address_enrollment
logsource:
  product: auditlens
detection:
  added:
    event_type: add_enrollment
  failed:
    outcome: failure
  condition: added and not failed
