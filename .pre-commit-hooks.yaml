- id: motjuste
  name: motjuste
  description: Find wrong words in documents
  entry: motjuste check
  language: rust
  files: (?i)\.(txt|md|mdx|markdown|html?|tex|rst|adoc|asciidoc|org|typ|ipynb)$
  exclude: (?i)(^|/)(requirements/[^/]*|([^/]*[-_.])?(requirements|constraints)([-_.][^/]*)?|CMakeLists|conanfile|robots)\.txt$
  require_serial: true
- id: motjuste-commit-message
  name: motjuste
  description: Find wrong words in the message of a commit
  entry: motjuste check --markup commit
  language: rust
  stages: [commit-msg]
