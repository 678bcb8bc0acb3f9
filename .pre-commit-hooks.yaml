- id: motjuste
  name: motjuste
  description: Find wrong words in documents
  entry: motjuste check
  language: rust
  files: (?i)\.(txt|md|markdown|html?|tex|rst)$
  require_serial: true
