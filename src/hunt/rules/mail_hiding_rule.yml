title: Inbox rule that hides mail
name: mail_hiding_rule
description: >-
  An inbox rule deletes mail, files it where nobody looks, or has a name made only of punctuation.
  Attackers use these to keep replies and warnings from the owner.
level: high
author: auditlens
tags: [attack.t1564.008]
logsource:
  product: auditlens
detection:
  inbox_rule:
    action: [New-InboxRule, Set-InboxRule]
  hides_by_deleting:
    - raw.Parameters.DeleteMessage: 'True'
    - raw.Parameters.SoftDeleteMessage: 'True'
  hides_in_folder:
    details.destination_folder|re: '(?i)(^|[\\/:])(rss[^\\/]*|deleted ?items|junk[^\\/]*|conversation history|archive|notes)$'
  hides_its_name:
    raw.Parameters.Name|re: '^[[:punct:] ]+$'
  # Outlook for Windows saves its rules through another operation.
  outlook_rule:
    action: UpdateInboxRules
    raw.OperationProperties.RuleActions|re: '(?i)"ActionType": *"(Permanent)?Delete'
  failed:
    outcome: failure
  condition: ((inbox_rule and 1 of hides_*) or outlook_rule) and not failed
