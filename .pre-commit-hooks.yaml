# pre-commit builds these hooks with cargo, without --locked and without the second opinion.
- id: motjuste
  name: motjuste
  description: Find wrong words in documents
  entry: motjuste check
  language: rust
  files: (?i)\.(txt|md|mdx|markdown|html?|tex|rst|adoc|asciidoc|org|typ|ipynb|docx|odt|epub)$
  exclude: (?i)(^|/)(requirements/[^/]*|([^/]*[-_.])?(requirements|constraints)([-_.][^/]*)?|CMakeLists|conanfile|robots)\.txt$
  require_serial: true
- id: motjuste-comments
  name: motjuste (comments)
  description: Find wrong words in the comments of source code
  entry: motjuste check
  language: rust
  files: (?i)\.(c|cc|cpp|cxx|h|hh|hpp|cs|css|dart|exs?|go|hs|java|jl|[cm]?[jt]sx?|kts?|lua|nix|php|p[lm]|pyi?|r|rb|rs|scala|(ba|z)?sh|sql|svelte|swift|toml|vue|ya?ml|zig)$
  require_serial: true
- id: motjuste-commit-message
  name: motjuste
  description: Find wrong words in the message of a commit
  entry: motjuste check --markup commit
  language: rust
  stages: [commit-msg]

# These are the same, but run the motjuste that is on the PATH.
- id: motjuste-system
  name: motjuste
  description: Find wrong words in documents
  entry: motjuste check
  language: system
  files: (?i)\.(txt|md|mdx|markdown|html?|tex|rst|adoc|asciidoc|org|typ|ipynb|docx|odt|epub)$
  exclude: (?i)(^|/)(requirements/[^/]*|([^/]*[-_.])?(requirements|constraints)([-_.][^/]*)?|CMakeLists|conanfile|robots)\.txt$
  require_serial: true
- id: motjuste-comments-system
  name: motjuste (comments)
  description: Find wrong words in the comments of source code
  entry: motjuste check
  language: system
  files: (?i)\.(c|cc|cpp|cxx|h|hh|hpp|cs|css|dart|exs?|go|hs|java|jl|[cm]?[jt]sx?|kts?|lua|nix|php|p[lm]|pyi?|r|rb|rs|scala|(ba|z)?sh|sql|svelte|swift|toml|vue|ya?ml|zig)$
  require_serial: true
- id: motjuste-commit-message-system
  name: motjuste
  description: Find wrong words in the message of a commit
  entry: motjuste check --markup commit
  language: system
  stages: [commit-msg]
