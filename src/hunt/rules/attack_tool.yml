title: Attack tool in the user agent
name: attack_tool
description: >-
  The client named itself as a tool for mapping or attacking cloud tenants. Unless a test was
  agreed, someone is exploring with stolen credentials.
level: high
author: auditlens
tags: [attack.t1526, attack.t1087.004]
logsource:
  product: auditlens
detection:
  tool:
    user_agent|contains:
      - azurehound
      - aadinternals
      - roadtools
      - roadrecon
      - graphrunner
      - teamfiltration
      - trufflehog
      - stratus-red-team
      - cloudfox
      - kube-hunter
  condition: tool
