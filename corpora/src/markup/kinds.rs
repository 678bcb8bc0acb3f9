//! The kinds of file, and how each is known.

use std::path::Path;

use super::code::is_mostly_code;

macro_rules! markups {
    ($($(#[$meta:meta])* $variant:ident $name:literal $extensions:literal,)*) => {
        /// The language that a document is marked up in, or that source code is written in. Of
        /// source code, only the comments and docstrings are prose.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub enum Markup {
            $($(#[$meta])* $variant,)*
        }

        impl Markup {
            /// Every kind.
            pub const ALL: &[Markup] = &[$(Markup::$variant),*];

            /// Its name, as `--markup` takes it.
            pub fn name(self) -> &'static str {
                [$($name),*][self as usize]
            }

            fn extensions(self) -> impl Iterator<Item = &'static str> {
                [$($extensions),*][self as usize].split_whitespace()
            }
        }
    };
}

markups! {
    /// None.
    #[default]
    Text "text" "txt text",
    /// CommonMark with tables, footnotes, maths and front matter, and what sites add to it.
    Markdown "markdown" "md markdown mdown mkd mdx qmd rmd",
    /// HTML, which may be a template.
    Html "html" "html htm xhtml",
    /// LaTeX.
    Latex "latex" "tex latex ltx",
    /// reStructuredText, with Sphinx's directives.
    Rst "rst" "rst rest",
    /// AsciiDoc.
    AsciiDoc "asciidoc" "adoc asciidoc",
    /// Org.
    Org "org" "org",
    /// Typst.
    Typst "typst" "typ",
    /// A Jupyter notebook.
    Notebook "notebook" "ipynb",
    /// Text with one paragraph on each line. A `.docx`, `.odt` or `.epub` file is opened as that.
    Paragraphs "paragraphs" "docx odt epub",
    /// The message of a commit, in git or Jujutsu.
    Commit "commit" "jjdescription",
    /// C.
    C "c" "c",
    /// C++.
    Cpp "cpp" "h cc cpp cxx hh hpp hxx",
    /// C#.
    CSharp "csharp" "cs",
    /// Go.
    Go "go" "go",
    /// Java.
    Java "java" "java",
    /// JavaScript.
    JavaScript "javascript" "js mjs cjs jsx",
    /// Kotlin.
    Kotlin "kotlin" "kt kts",
    /// Perl.
    Perl "perl" "pl pm pod",
    /// PHP.
    Php "php" "php",
    /// Python.
    Python "python" "py pyi pyw",
    /// Ruby.
    Ruby "ruby" "rb rake gemspec",
    /// Rust.
    Rust "rust" "rs",
    /// A shell script.
    Shell "shell" "sh bash zsh ksh",
    /// SQL.
    Sql "sql" "sql",
    /// Swift.
    Swift "swift" "swift",
    /// TOML.
    Toml "toml" "toml",
    /// TypeScript.
    TypeScript "typescript" "ts mts cts tsx",
    /// YAML.
    Yaml "yaml" "yml yaml",
    /// Any other script or build file. Its comments are the lines that start with `#`, and since
    /// one of those may be in a string, none is fixed.
    Script "script" "cmake mk",
    /// CSS, Sass's SCSS or Less.
    Css "css" "css scss less",
    /// Dart.
    Dart "dart" "dart",
    /// Elixir.
    Elixir "elixir" "ex exs",
    /// Haskell.
    Haskell "haskell" "hs",
    /// Julia.
    Julia "julia" "jl",
    /// Lua.
    Lua "lua" "lua",
    /// Nix.
    Nix "nix" "nix",
    /// R.
    R "r" "r",
    /// Scala.
    Scala "scala" "scala sbt",
    /// A Svelte component.
    Svelte "svelte" "svelte",
    /// A Vue component.
    Vue "vue" "vue",
    /// Zig.
    Zig "zig" "zig zon",
}

impl Markup {
    /// The markup that a file's name stands for, if it is one that documents have.
    pub fn of(path: impl AsRef<Path>) -> Option<Markup> {
        Markup::by_name(path.as_ref()).filter(|markup| !markup.is_source())
    }

    /// The kind of a document or a source file, by its name or else by the start of its `text`.
    pub fn detect(path: impl AsRef<Path>, text: &str) -> Option<Markup> {
        let path = path.as_ref();
        match Markup::by_name(path) {
            None | Some(Markup::Text) if text.starts_with("#!") => Some(Markup::of_script(text)),
            None if text.starts_with("#compdef ") => Some(Markup::Shell),
            None if path.extension().is_none() && is_mostly_code(text) => Some(Markup::Script),
            named => named,
        }
    }

    /// How to read a text whose kind nothing declares: as a script if it looks like code, and
    /// otherwise as plain text.
    pub fn guess(text: &str) -> Markup {
        if is_mostly_code(text) { Markup::Script } else { Markup::Text }
    }

    /// Whether it is source code.
    pub fn is_source(self) -> bool {
        self as usize > Markup::Commit as usize
    }

    fn by_name(path: &Path) -> Option<Markup> {
        let name = path.file_name()?.to_string_lossy().to_ascii_lowercase();
        let (stem, extension) = name.rsplit_once('.').unwrap_or((&name, ""));
        let lists_packages = |name: &str| {
            name.split(['-', '_', '.']).any(|part| ["requirements", "constraints"].contains(&part))
        };
        let is_in_list_folder =
            path.parent().is_some_and(|folder| folder.ends_with("requirements"));
        let has_extension = |markup: &Markup| markup.extensions().any(|own| own == extension);
        match (stem, extension) {
            ("commit_editmsg" | "merge_msg" | "squash_msg" | "tag_editmsg", "") => {
                Some(Markup::Commit)
            }
            ("gemfile" | "rakefile" | "vagrantfile" | "podfile" | "brewfile", "") => {
                Some(Markup::Ruby)
            }
            (
                "makefile" | "gnumakefile" | "dockerfile" | "containerfile" | "justfile"
                | "procfile",
                "",
            )
            | ("codeowners" | "doxyfile" | "jenkinsfile" | "pipfile" | "kconfig", "")
            | ("cmakelists" | "cmakecache" | "conanfile" | "robots" | "meson_options", "txt")
            | ("sources" | "top_level" | "entry_points" | "requires" | "runtime", "txt") => {
                Some(Markup::Script)
            }
            (_, "txt") if lists_packages(stem) || is_in_list_folder => Some(Markup::Script),
            // Sphinx publishes its sources so.
            (_, "txt") if stem.ends_with(".rst") => Some(Markup::Rst),
            _ => Markup::ALL.iter().copied().find(has_extension),
        }
    }

    fn of_script(text: &str) -> Markup {
        let words = text.lines().next().unwrap_or_default().split([' ', '\t', '/', '!']);
        let mut programs =
            words.map(|word| word.trim_end_matches(|c: char| c.is_ascii_digit() || c == '.'));
        let known = programs.find_map(|program| match program {
            "sh" | "ash" | "bash" | "dash" | "ksh" | "zsh" => Some(Markup::Shell),
            "python" | "pypy" | "uv" => Some(Markup::Python),
            "node" | "nodejs" | "deno" | "bun" => Some(Markup::JavaScript),
            "perl" => Some(Markup::Perl),
            "ruby" => Some(Markup::Ruby),
            "php" => Some(Markup::Php),
            "lua" | "luajit" => Some(Markup::Lua),
            "Rscript" => Some(Markup::R),
            "julia" => Some(Markup::Julia),
            "elixir" => Some(Markup::Elixir),
            "swift" => Some(Markup::Swift),
            _ => None,
        });
        known.unwrap_or(Markup::Script)
    }
}
