# verlint's English sentences. A finding's message has a `.label` for the marked text, and may have a
# `.harm` in place of its rule's and a `.help`.

-dist = %{"{"}?dist{"}"}

## Why a string is no version

epoch-no-number = the epoch must be a number
epoch-too-big = the epoch is too big for { $tool }
upstream-empty = the upstream version is empty
revision-empty = nothing follows the last hyphen
holds-space = it holds a space
holds-wide-space = it holds a no-break or full-width space
not-ascii = `{ $written }` is not the ASCII character `{ $ascii }`
character-not-allowed = `{ $written }` is not allowed there
version-too-long = it is longer than { $most } bytes
starts-without-digit = it must start with a digit
two-dots = rpm refuses two dots in a row
needs-three-numbers = it needs three numbers, as in 1.2.3
leading-zero = the number { $number } has a leading zero
no-semver = cargo cannot read it: { $cause }

## Manifests that cannot be read

file-not-text = the file is UTF-16 or binary; save it as UTF-8
    .label = not text
file-ends-lines-in-cr = the file's lines end in CR alone; save it with LF
    .label = all on one line
file-has-conflict = the file holds an unresolved merge conflict
    .label = left by a merge
file-not-utf8 = the file is not UTF-8, so { $tool } refuses it
    .label = in another encoding
file-is-link = this is a symbolic link, which is not followed
    .label = where it leads
    .help = name its target in a `[[package]]` of verlint.toml
toml-wide-punctuation = `{ $written }` is not ASCII punctuation, so { $tool } refuses the file
    .label = not ASCII
toml-invalid = the file is not valid TOML: { $cause }
    .label = cannot be read
version-no-string = the version must be a string such as "1.0.0", not { $found }
    .label = needs quotes
version-is-placeholder = the version is a placeholder that a build fills in
    .label = no version yet
workspace-missing = the version is inherited from a workspace that is not in this repository
    .label = inherited
workspace-without-version = the version is inherited, but { $path } has no `workspace.package.version`
    .label = nothing to inherit
changelog-without-heading = the changelog must start with a heading such as `demo (1.0-1) unstable; urgency=medium`
    .label = not a heading
changelog-has-bom = the file starts with a byte order mark, so dpkg skips the top entry
    .label = an invisible mark
entry-without-signature = the top entry does not end in a signature such as ` -- Name <address>  DATE`
    .label = this entry is unsigned
entry-without-distribution = the top entry names no distribution
    .label = needs one before the semicolon
heading-stray-punctuation = the heading has stray spaces or punctuation, so dpkg skips the top entry
    .label = not `name (version) distribution;`
heading-not-ascii = the heading has characters that are not ASCII, so dpkg skips the top entry
    .label = not `name (version) distribution;`
signature-unreadable = dpkg cannot read this signature; it needs ` -- Name <address>`, two spaces, and a date as from `date -R`
    .label = not in that form
spec-has-bom = the file starts with a byte order mark, so rpm refuses it
    .label = an invisible mark
tag-indented = older versions of rpm refuse a tag that is indented
    .label = must start the line
tag-wide-colon = rpm refuses a tag with a full-width colon
    .label = needs an ASCII colon
tag-missing = the spec has no `{ $tag }` tag before its first section
    .label = the preamble starts on this line
tag-unknown = `{ $tag }` cannot be worked out: { $cause }
    .label = value unknown
tag-is-placeholder = `{ $tag }` is a placeholder that a build fills in
    .label = no version yet
tag-has-colon = `{ $tag }` holds a colon, which rpm refuses there
    .label = an epoch needs its own tag

## Why a spec's value is unknown

macros-too-much-work = its macros need more work than verlint's limit
macros-too-deep = its macros nest more than { $most } deep, or call themselves
macro-too-long = a macro expands to more than { $most } MiB
macro-never-closed = `%{ $bracket }` is never closed
macro-invalid = `%{"{"}{ $call }{"}"}` is no macro
macro-undefined = the macro `%{ $name }` is not defined in the spec
macro-not-modelled = verlint cannot evaluate this `%{ $name }`
holds-private-character = it holds a private-use character
needs-shell = it needs the output of `%({ $command })`
needs-lua = it is computed in Lua
may-be-included = it may come from a file that the spec includes
expression-invalid = `{ $expression }` is no valid expression
condition-invalid = `%if { $condition }` is no valid condition

## Why a version cannot be read or written

at-place = { $place }: { $problem }
package-without-version = { $path } has no version
version-not-valid = { $place }: the version is not valid: { $cause }
tag-not-editable = { $path }: `{ $tag }` is computed by macros in a way that cannot be edited; set { $version } by hand
version-in-file-name = { $path }: a RuyiSDK manifest has its version in its name; rename it
no-semantic-version = { $version } is no semantic version

## git

needs-git = this needs the git program, which could not be started
git-failed = git failed: { $complaint }
git-not-understood = git's answer cannot be read
head-unreadable = git's HEAD cannot be read
object-unreadable = the object { $object } cannot be read, so the repository is damaged or is a partial clone without its remote; `git fsck` says more
object-not-given = git lacks the object
tree-too-large = a git tree has more than { $most } folders and files
tree-too-deep = a git tree has a path of more than { $most } bytes
index-has-conflict = { $path } has an unresolved merge conflict; resolve it and `git add` it
index-missing = GIT_INDEX_FILE names { $path }, which does not exist
file-too-big = { $path } is larger than { $most } MiB, the most that verlint reads; `exclude` it in verlint.toml
cannot-read = cannot read { $path }
cannot-list = cannot list the files in { $path }
repository-gone = the git repository is gone
needs-work-tree = this git repository is bare, and the command needs a work tree
no-commit-yet = the repository has no commit yet
revision-unknown = git knows no commit `{ $revision }`; check its spelling, or fetch it
revision-not-here = git knows no commit `{ $revision }`
clone-is-shallow = { $what }, because this clone is shallow; run `git fetch --unshallow --tags`
commits-not-counted = the commits since the version was set cannot be counted
last-change-not-found = the last change of { $path } cannot be found
autorelease-not-counted = %autorelease cannot be counted for { $path }
last-release-not-found = the last release cannot be found
messages-not-read = the commit messages since the last release cannot be read
no-common-commit = { $base } and { $head } have no commit in common
