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
needs-longer-commit = the spec names its commit with { $length } characters; give --commit at least as many
snapshot-names-no-commit = the spec has no `%global commit`, so point its `Source` at the commit yourself
release-zero-stays = `Release: 0` is left to the build service, which counts every change; only a new upstream version is written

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
autorelease-over-unknown-version = %autorelease cannot be counted for { $path }, because an earlier commit has a version that cannot be worked out

## Rules. The harm is the end of a sentence that starts with "Otherwise"

rule-invalid-version = The version is one that dpkg, rpm or cargo accepts
    .harm = the package cannot be built or installed
    .advice = Leave out a tag's `v`, and use ASCII only. SemVer needs three numbers with no leading zeros.
rule-version-not-higher = A new version sorts above the previous one and the last published one
    .harm = a system that has the earlier version never gets this one
    .advice = Equal in the package manager's order counts as not above. Going down is only a warning when the earlier version seems never to have shipped, or when the upload moves to an older series.
rule-epoch-lowered = An epoch is never removed or lowered
    .harm = every later version sorts below the one that users have
    .advice = The epoch outranks all other parts of a version, so once published it stays for good.
rule-needless-epoch = An epoch is added or raised only when the order needs it
    .harm = it can never be removed, and every versioned dependency on the package must repeat it
    .advice = If a binary package is taken over from a source with a higher version, record an exception.
rule-prerelease-without-tilde = A prerelease word follows a tilde
    .harm = the prerelease outranks the final release, which then needs an epoch
    .advice = A patch letter, as in `9.3p1` or `2024b`, is no prerelease and needs none.
rule-wrong-series = The release that a suffix names is the one that the upload targets
    .harm = the version may collide with, or outrank, the other release's
    .advice = This covers Debian's `+debNuM` and `~bpoN+M`, Ubuntu's `YY.MM` and deepin's `+dpMuN`.
rule-version-tagged-elsewhere = A version is not one that another line of history has released
    .harm = two different packages would carry one version
    .advice = Taking over the tagged changelog entry itself is fine. In the hook this is a warning, because release commits get cherry-picked.
rule-released-entry-extended = An entry that is tagged as released gets no more changes
    .harm = those who have the version never get the change, though its entry lists it
    .advice = Start a new entry with `verlint bump`. Rewording a released entry is fine.
rule-upgrade-path = A newer release branch never has a lower version than an older one
    .harm = whoever upgrades the system keeps the older release's build, and gets no updates for it
    .advice = Update the newer branches first, or use the stable form of the version. Rawhide may lag for a while, so there it is a warning; so it is in the hook, and for an Ubuntu release that has ended.
rule-broken-manifest = The manifest says what its version is
    .harm = the package cannot be built, and its version cannot be checked
    .advice = Of a changelog, only the top entry counts; a broken old entry is history.
rule-conflict-marker = The manifest holds no unresolved merge conflict
    .harm = the build fails, or takes the version of one side by chance
    .advice = If both sides took the same version, one of them needs the next.
rule-misread-manifest = dpkg, rpm or cargo reads the manifest as it was meant
    .harm = the build fails, or gets another version or date than the one that was checked
    .advice = verlint sees through a byte order mark, full-width punctuation and other date spellings; those tools do not.
rule-version-unknown = The version can be worked out without running anything
    .harm = a wrong version could pass unnoticed
    .advice = verlint never runs a spec's shell or Lua, and follows no link. For such a spec it checks the order of the `%changelog` entries instead.
rule-stale-setting = Every `[[allow]]` and `[[package]]` in verlint.toml still matches a package
    .harm = a forgotten exception may hide a later mistake, and a misspelt path leaves its package unchecked
    .advice = Only plain `verlint check` reports this. `audit` reads its exceptions from the tip too, so turn the rule off to keep old ones.
rule-debian-stable-suffix = A stable update has `+debNuM`, and a backport `~bpoN+M`
    .harm = it may take or outrank a version of the next release, which then cannot replace it
    .advice = Archives outside Debian that use a code name as their distribution are left alone.
rule-debian-binnmu = `+bN` is no source version
    .harm = it collides with the build daemons' rebuilds of the same source
    .advice = Ask the release team for a binNMU, or upload a new revision.
rule-ubuntu-suffix-missing = A change to a Debian package carries `ubuntu` in its version
    .harm = it takes Debian's next number, and the automatic sync may drop the change
    .advice = Packages that never had a suffix, such as Ubuntu's own and vendors', need none.
rule-ubuntu-suffix-form = The suffix is spelt `ubuntu`, and stands once
    .harm = the automatic sync looks for the exact word, and later uploads must carry the mistake on
    .advice = A rebuild raises an existing `ubuntuN`, and the first change replaces `buildN`.
rule-ubuntu-stable-update = A stable release update raises Y in `ubuntuX.Y`, never X
    .harm = it takes or outranks the next series' version, so the release upgrade keeps the old build
    .advice = A series is stable after its release date, or when the pocket is `-security` or `-updates`.
rule-ubuntu-shared-version = Where several series hold one version, its update names the series
    .harm = the other series' update would need the same version for a different build
    .advice = verlint knows that a version is shared from `branches` in verlint.toml, or from `--shared`.
rule-ubuntu-counter = In development X counts the uploads, and restarts at 1 on a new base
    .harm = the version tells a history that did not happen
    .advice = Backports and rollbacks keep their counter. The stable form is accepted in the last weeks before a release.
rule-deepin-suffix-missing = deepin's change to another's package carries `deepinY`
    .harm = it takes Debian's next number, so Debian's own upload of that version can never be imported
    .advice = An entry is deepin's when it is signed from a deepin or UnionTech address. deepin's own projects, with a deepin `Maintainer` and a native version or source format, need no suffix.
rule-deepin-suffix-form = The suffix is `deepinY` straight after Debian's revision, with Y from 1
    .harm = later versions of the right form may sort below it
    .advice = `deepin0` is for rebuilds, and `.1` for security updates. A legacy form such as `2.10-deepin1` may go on, because leaving it would go down.
rule-deepin-build-tag = `+uNNN` belongs to CI and `+rbN` to the build service, in that order and form
    .harm = it collides with the versions that the build service makes
    .advice = In git neither appears, in CI both may, and in the archive only `+rbN`. `verlint ci-version` makes them.
rule-deepin-security-update = A security update keeps Y and adds `.1+dpMuN`
    .harm = it must lie above every rebuild of the old version and below the main line's next
    .advice = Where deepin had changed nothing, Y is 0. Later updates raise N only.
rule-deepin-base-cut = The suffix follows Debian's whole version
    .harm = it claims a Debian version that it does not hold, and outranks Debian's next updates
    .advice = Keep a `~debNuM` or `~bpoN+M` of the base in front of `deepinY`.
rule-deepin-native-form = A native package starts with `+deepinY`
    .harm = without the plus it sorts below a rebuild of the unchanged package
    .advice = A package that uses `1.0deepin1` already may go on so.
rule-fedora-dist-removed = `Release` keeps its `{ -dist }`
    .harm = builds for different Fedora releases get one version, and the upgrade keeps the old one
    .advice = `%autorelease` includes the dist tag.
rule-fedora-snapshot = A snapshot starts with a date or a number, and has a short hash
    .harm = snapshots sort by chance, so a later one may never be installed
    .advice = After the caret come `YYYYMMDD` or a number, then at most 17 characters, with 7 to 10 of the hash. In the release, the date is required.
rule-fedora-release = A release is at least 1, and below 1 only for a prerelease in the traditional form
    .harm = the release number is the only sign of a prerelease, and the final release starts at 1
    .advice = The current form puts the prerelease in `Version`, after a tilde.
rule-fedora-version-characters = `Version` holds letters, digits, `.`, `_`, `~` and `^`, and no tag prefix
    .harm = rpm ignores a plus when it sorts, and puts a leading `v` below every number
    .advice = `verlint map --scheme fedora` gives the spelling of an upstream version.
rule-fedora-caret-in-epel7 = A version for EPEL 7 has no caret
    .harm = rpm 4.11 refuses it
    .advice = Put the snapshot in the release: `verlint next --for snapshot --traditional`.
rule-fedora-autorelease-lower = Switching to `%autorelease` does not lower the release
    .harm = a system that has the last manual release never gets the next builds
    .advice = Put `[bump release: N]` on a line of the commit message. The hook cannot see the message, so there this is a warning.
rule-fedora-changelog = A new `%changelog` entry names the spec's version, and not that of the entry before
    .harm = either the entry or the version was forgotten; without a new release there is no new build
    .advice = `verlint bump` changes both.
rule-ruyi-datestamp = The datestamp is `ruyi.YYYYMMDD`, after any prerelease
    .harm = it sorts out of turn among later datestamps
    .advice = The package manager takes a version for a prerelease only if `alpha`, `beta`, `pre` or `rc` comes first.
rule-ruyi-spelling = PEP 440's `a` and `b` become `alpha` and `beta`, and a hash goes in the build tag
    .harm = the package manager serves such a prerelease as stable, and sorts hashes by chance
    .advice = `verlint map --scheme ruyi` gives the spelling of an upstream version.
rule-ruyi-content-replaced = The files of an existing version keep their checksums
    .harm = those who installed the version never get the new content, and cached downloads fail their check
    .advice = Add a manifest with a datestamp instead: `verlint bump --for rebuild`.
rule-stale-lock-file = `Cargo.lock` holds the crate's version
    .harm = `cargo build --locked` and `cargo install --locked` fail
    .advice = `verlint bump` changes both files.
rule-bump-too-small = With `conventional-commits`, the bump is as big as the commits since the last release ask
    .harm = those who take compatible updates get a change that the version does not announce
    .advice = `feat` or a `Deprecated:` footer asks for a feature version; `!` or `BREAKING CHANGE:` for a breaking one.
rule-strict-major-zero = The major number starts at 1
    .harm = a 0.y.z version promises no compatibility to those who depend on it
    .advice = Mark early development with a prerelease of 1.0.0.
rule-strict-lower-case = Prerelease identifiers are in lower case
    .harm = capitals sort first, so `RC.1` is below `alpha.1`
    .advice = Identifiers hold `a` to `z`, digits and hyphens.
rule-strict-reset = When a number rises, the lower ones return to 0
    .harm = the version claims fixes or features that its line never had
    .advice = `verlint next --for minor` and `--for major` reset them.
rule-strict-metadata = Build metadata is `YYMMDD.N`: the build's date and number
    .harm = tools that trace a build by its version cannot read it
    .advice = `verlint ci-version --build-id N` makes it.
rule-strict-prerelease-abandoned = A prerelease gets its stable release before the next version starts
    .harm = those who run the prerelease never get a stable version of it
    .advice = `verlint bump --for release` makes it.
rule-strict-release-changed = A crate's files do not change while its version is tagged as released
    .harm = two different packages would carry one version
    .advice = Raise the version in the first commit after a release. Hidden files and verlint.toml do not count.
rule-strict-unreleased-dependency = A release depends only on released versions
    .harm = it builds on code that may change or vanish
    .advice = Release the dependency first. A prerelease, a git revision and a path with no version all count; development dependencies do not.
rule-lockstep-mismatch = The members of a `[[lockstep]]` group share their version, or the stated part of it
    .harm = users cannot tell from the versions which parts work together
    .advice = This is a warning on a commit, since the members may move one by one, and an error at `--release`.
rule-lockstep-product = The product's version rises when a component's does
    .harm = two different products would carry one version
    .advice = A component's feature needs only the product's patch number. This is a warning on a commit, and an error at `--release`.
rule-release-unfinished = What ships is neither `UNRELEASED` nor a CI build's version
    .harm = the archive refuses it, or users get a version that was meant for testing
    .advice = `verlint bump --for release` finishes a changelog entry.
rule-release-tag-mismatch = A version tag on the commit matches the package's version
    .harm = the release is announced under one version and installs as another
    .advice = A tag that names a package must match that one; a tag that names none must match some package.
rule-package-vanished = A manifest that stays is still a package
    .harm = its version is not checked from here on
    .advice = A misspelt key or an emptied file looks like this. Deleting the file is fine.
rule-vendor-suffix = An upload to one of the `[vendor]` distributions carries the vendor's suffix
    .harm = it takes a number of the parent's, whose own upload can then never be merged
    .advice = An entry that comes in from the parent keeps the parent's distribution, and needs no suffix.

## Parts of a version

part-epoch = the epoch
part-upstream = the upstream version
part-revision = the revision
part-version = the version
part-release = the release
part-major = the major number
part-minor = the minor number
part-patch = the patch number
part-prerelease = the prerelease

## Why there is no such next version

needs-to = `--for { $kind }` needs the version: add --to VERSION
needs-commit = a snapshot needs upstream's commit: add --commit HASH
no-commit-hash = `{ $commit }` is no commit hash or revision number
needs-date = this needs a date: add --date YYYY-MM-DD
needs-debian-release = this needs a Debian release: add --target, as in `--target trixie`
needs-ubuntu-series = this needs an Ubuntu series: add --target, as in `--target noble`
needs-deepin-major = a security update needs deepin's major release: add --target, as in `--target 25`
devel-is-not-stable = devel is no stable series; name one with --target, or use `--for change`
kind-refused = `--for { $kind }` has no answer in { $scheme }: { $reason }; the nearest is `{ $nearest }`
no-rollback = { $older } is not below { $current }, so this is no rollback; use `--for upstream`
no-debian-spelling = { $upstream } has no Debian spelling: { $cause }; a date, as in 0~20240105, always sorts
no-rpm-spelling = { $upstream } has no RPM spelling: { $cause }
no-semver-spelling = { $upstream } has no SemVer spelling that keeps its order; choose three numbers that do, and give those
no-calendar-version = { $upstream } is no calendar version such as 24.04 or 20240105
not-semantic = { $version } is no semantic version: { $cause }
semver-number-too-big = SemVer's numbers end at 64 bits
snapshot-of-same-day = { $next } would sort below { $current }, a snapshot of the same day; the nearest is a later --date
ruyi-not-above = { $next } does not sort above { $from }; the nearest that does is { $nearest }, from `--for rebuild`
ruyi-has-no-builds = a RuyiSDK index has no CI versions, because the package manager would serve them as stable; the nearest is `verlint next --for snapshot --commit HASH`
is-no-prerelease = the version is no prerelease
upstream-names-prereleases = upstream names its prereleases
daemons-make-rebuilds = the build daemons make rebuilds (+bN)
debian-merges-nothing = Debian merges from no other distribution
no-backports-suffix = there is no backports suffix
deepin-has-no-nmu = every change raises deepinN, whoever makes it
rpm-has-no-nmu = every change raises the release, whoever makes it
dist-keeps-branches-lower = the dist tag keeps older branches lower
upstream-chooses = upstream chooses the version
repack-gets-datestamp = every repack gets a datestamp
snapshot-made-in-ci = a commit's version is made in CI
rollback-needs-higher = the old code needs a new, higher version
no-packagers-part = there is no packager's part in the version
ubuntu-has-no-nmu = Ubuntu's packages have no single maintainer
no-next-version = there is no such next version: { $cause }
no-next-version-but = there is no such next version: { $cause }; the nearest that works is { $nearest }
autorelease-has-no-minor-bump = %autorelease has no minor bump; the nearest is `--for change` on the newer branches first
options-are-deepins = --rebuild and --ordered are deepin's, and this package's scheme is { $scheme }
build-outranks-next = { $version } outranks { $next }, the next version in git; --ordered inserts `deepin0`, which keeps it below
option-not-honoured = { $option } has no meaning with `--for { $kind }` in { $scheme }; leave it out, or give another kind
option-not-in-scheme = { $option } has no meaning in { $scheme }; leave it out

## What a version's parts mean

means-epoch = the epoch, which outranks all the rest
means-native = the version of a native package
means-upstream = upstream's version
means-revision-zero = not based on a Debian upload
means-revision = Debian's revision
means-nmu = a non-maintainer upload
means-binary-nmu = a binary-only rebuild
means-deepin-zero = no change by deepin; keeps what follows below deepin1
means-deepin-branch = leaves the main line, and outranks its rebuilds
means-nothing-in-deepin = no part of deepin's scheme
means-deepin-ci = a CI build: commits since the changelog changed
means-release-below-one = the release, below 1 as for a prerelease in the traditional form
means-release = the release, which counts builds of this version
means-traditional-extra = more of upstream's version, in the traditional form
means-no-upstream = upstream has no version
means-dist = the dist tag, which puts a newer Fedora's build above an older one's
means-minor-bump = a fix in an older branch only
means-build-tag = the build tag; plays no part in the order
means-minor-before-one = minor: before 1.0.0, rises with an incompatible change
means-minor = minor: rises with a compatible feature
means-major = major: rises with an incompatible change
means-patch = patch: rises with a compatible fix
means-semver-prerelease = a prerelease, which sorts below the release
means-ubuntu-native = native to Ubuntu, so never synced from Debian
means-ubuntu-zero = no change in Ubuntu before the release
means-ubuntu-build = a rebuild with no change; syncs from Debian go on
means-ubuntu-sync = a change that a sync from Debian may replace
means-ppa = a build for a PPA, below the archive's
means-esm = an update under Expanded Security Maintenance
means-stable-count = counts the stable release updates
means-backport = a backport to { $series }
means-stable-update = a stable update for { $series }
means-for-series = for { $series }
means-below = sorts below { $release }
means-rollback = a rollback: it holds { $actual }
means-deepin-change = deepin's change number { $number }
means-deepin-security = security update { $number } for deepin { $major }
means-rebuild = rebuild number { $number }
means-traditional-snapshot = a snapshot of { $date }, in the traditional form
means-prerelease = a prerelease, which sorts below { $release }
means-snapshot = a snapshot, which sorts above { $release } and below upstream's next
means-served-as-prerelease = served as a prerelease
means-served-as-stable = served as a stable version
means-ruyi-build = RuyiSDK's build of { $date }; { $served }
means-strict-metadata = the build's date and number; plays no part in the order
means-metadata = build metadata; plays no part in the order
means-ubuntu-change = Ubuntu's change number { $number }, which stops syncs from Debian

## Violations: Debian

numbered-for-other-debian = { $new } is numbered for Debian { $release }, but targets { $target }
    .label = not for { $target }
    .help = or, if the version is right, target { $meant }
stable-without-suffix = { $new } targets { $series } without a suffix for it
    .label = a number that unstable may use
binary-rebuild = { $new } is the version of a binary-only rebuild
    .label = the build daemons add this
prerelease-outranks = the prerelease { $upstream } sorts above { $release }
    .label = needs `~` before it
    .harm = a system that has it would never get the final { $release }

## Violations: deepin

ci-version-in-git = { $new } is a CI build's version, which never goes into git
    .label = the build adds this
rebuild-in-git = { $new } is a rebuild's version, which never goes into git
    .label = the build adds this
ci-version-in-archive = { $new } is a CI build's version, which never goes into the archive
    .label = the build adds this
rebuild-lacks-deepin-zero = the rebuild { $new } lacks `deepin0`
    .label = needs `deepin0` before it
    .harm = a system that has it would never get { $next }
deepin-tags-untidy = the tags of { $new } are not written `+dpMuN+uNNN+rbN`
    .label = each once, in this order, counted from 1
    .harm = it sorts out of turn among the other builds
suffix-misspelt = `{ $written }` in { $new } is a slip for `{ $word }`
    .label = misspelt
deepin-as-revision = { $new } has `-` before `deepin`
    .label = a legacy form
    .harm = it outranks every later revision of { $base }, Debian's included
deepin-after-joint = { $new } has `{ $joint }` before `deepin`
    .label = a legacy form
deepin-invented-tag = `{ $extra }` in { $new } is no part of deepin's scheme
    .label = raise the number instead
    .harm = it may outrank or hide rebuilds and CI builds of the same version
security-outranks-main-line = { $new } outranks the main line's next version
    .label = must stay at { $counter }
    .harm = a system that has it would never get { $next }
security-below-rebuild = { $new } sorts below a rebuild of { $source }
    .label = needs `.1` before it
    .harm = a system that has { $source }+rb1 would never get this security update
security-lacks-deepin-zero = { $new } lacks `deepin0.1`
    .label = needs `deepin0.1` before it
    .harm = a system that has it would never get { $next }
numbered-for-other-deepin = { $new } is numbered for deepin { $written }, but targets { $major }
    .label = should name { $major }
    .help = or, if the version is right, target deepin { $written }
deepin-without-number = { $new } has no number after `deepin`
    .label = needs a number
    .harm = its rebuilds would outrank deepin1
deepin-leading-zero = { $new } has a leading zero
    .label = drop the zero
    .harm = dpkg counts it as the same version as the one without
deepin-dot-without-update = { $new } has a dot, which belongs with `+dp`
    .label = raise the first number instead
    .harm = it would outrank security updates of the version before
deepin-counts-from-zero = { $new } counts from 0, which is kept for builds
    .label = starts at 1
    .harm = it sorts below rebuilds of the unchanged package
deepin-signs-without-suffix = { $new } is signed by deepin but has no deepin suffix
    .label = a number that belongs to Debian
base-cut-short = { $new } leaves out the `{ $lost }` of its base { $base }
    .label = needs `{ $lost }` before it
native-without-plus = { $new } sorts below a rebuild of { $base }
    .label = needs `+` before it
    .harm = a system that has { $base }+deepin0+rb1 would never get this version

## Violations: specs

dist-dropped = { $new } drops the dist tag of { $old }
    .label = needs { -dist }
caret-in-epel7 = { $new } has a caret, which EPEL 7 does not know
    .label = too new for its rpm
snapshot-starts-with-hash = the snapshot field of { $new } starts with a hash
    .label = needs a date or a number first
snapshot-starts-with-word = the snapshot field of { $new } starts with neither a date nor a number
    .label = needs a date or a number first
snapshot-date-invalid = the snapshot field of { $new } starts with { $digits }, which is no date
    .label = must be YYYYMMDD
snapshot-too-long = the snapshot field of { $new } has more than 17 characters after its date or number
    .label = too long
    .harm = the version grows too long to read in lists and file names
snapshot-hash-too-long = the snapshot field of { $new } has more than 10 characters of the hash
    .label = too long
    .harm = the version grows too long to read in lists and file names
snapshot-undated = the snapshot { $new } has no date
    .label = needs YYYYMMDD
    .harm = nobody can tell how old its source is
prerelease-release-too-high = the prerelease { $new } has a release of 1 or more
    .label = must be 0.N
    .harm = a system that has it would never get { $release }
release-below-one = { $new } has a release below 1, but names no prerelease
    .label = starts at 1
character-out-of-place = `{ $written }` does not belong in the version { $upstream }
    .label = not in Fedora's spelling

## Violations: RuyiSDK

datestamp-invalid = { $new } has a datestamp that is no date of the form YYYYMMDD
    .label = must be ruyi.YYYYMMDD
prerelease-after-datestamp = { $new } has its prerelease after the datestamp
    .label = in the wrong order
    .harm = the package manager would serve this prerelease as a stable version
datestamp-misspelt = { $new } does not spell its datestamp `ruyi.YYYYMMDD`
    .label = must be ruyi.YYYYMMDD
pep440-prerelease = { $new } spells its prerelease as PEP 440 does
    .label = needs the whole word
hash-in-prerelease = { $new } has a commit hash where it affects the order
    .label = the hash goes after a plus

## Violations: SemVer

major-zero = { $new } has the major number 0
    .label = starts at 1
prerelease-has-capitals = the prerelease of { $new } has capitals
    .label = must be in lower case
not-reset = { $new } follows { $old } without resetting the lower numbers
    .label = the lower numbers return to 0
metadata-invalid = the metadata of { $new } is not a real date and a build number
    .label = must be YYMMDD.N
prerelease-left-behind = { $new } leaves { $old } behind, and { $stable } was never released
    .label = moves on

## Violations: Ubuntu

ubuntu-suffix-dropped = { $new } follows { $old } without an Ubuntu suffix
    .label = a number that belongs to Debian
two-suffixes = { $new } has two suffixes
    .label = one too many
    .harm = later uploads must carry both until the next merge
numbered-for-other-ubuntu = { $new } is numbered for { $written }, but targets { $series }
    .label = should be { $number }
    .help = or, if the version is right, target { $meant }
development-version-in-stable = { $new } is a development version, but { $series } is released
    .label = this number belongs to the next series
series-not-named = { $new } does not name its series, and others hold { $old } too
    .label = needs { $number }
counter-carried = { $new } is the first upload on { $base }, but counts { $counter }
    .label = restarts at 1
stable-version-in-development = { $new } is a stable update's version, but the series is in development
    .label = raise the first number
    .harm = it may collide with an update of the previous series

## Violations: order

version-malformed = `{ $new }` is no valid version: { $cause }
    .label = not valid
release-plain = { $version }
release-in-log = { $version } in %changelog
release-tagged = { $version } (released as { $tag })
release-on-branch = { $version } on { $branch }
label-before = before this change
label-older-entry = an older entry
label-in-index = already in the index
label-tagged = released as { $tag }
label-on-branch = on { $branch }
epoch-lost = { $new } loses the epoch of { $release }
    .label = the epoch is lower
    .harm = a system that has { $old } would never get this version
sorts-below = { $new } sorts below { $release }
    .label = { $part } is lower
    .harm = a system that has { $old } would never get this version
used-already = { $release } is used already
    .label = must be higher
    .harm = a system that has { $old } would never get this change
counts-as-same = { $new } counts as the same version as { $release }
    .label = must be higher
    .harm = a system that has { $old } would never get this version
returns-to-release = the version returns to { $release }
    .label = released before
    .harm = a system that has { $old } gets no later change until the version rises again
epoch-zero = the epoch 0 in { $new } means the same as none
    .label = not needed
epoch-not-needed = { $new } raises the epoch, though { $without } is above { $old } already
    .label = not needed
tagged-on-other-line = { $new } was released as { $tag } on another line of history
    .label = taken
above-newer-branch = { $new } on { $branch } is above { $lower } on { $newer }
    .label = on { $branch }
    .help = update the newer branch { $newer } first, to a version above it

## Violations: packages

release-uncounted = { $cause }
    .label = not checked
no-longer-a-package = { $path } no longer gives a version for { $name }
    .label = no package is found in this file
adds-to-released-entry = this adds to the entry for { $version }, which was released as { $tag }
    .label = not in that release
    .help = put the change in a new entry
too-small-for-breaking = { $new } is too small a step for an incompatible change: "{ $subject }"
    .label = too low
too-small-for-feature = { $new } is too small a step for a feature: "{ $subject }"
    .label = too low
changed-after-release = { $path } changes, but { $version } was released as { $tag }
    .label = released
lock-out-of-date = { $lock } has { $name } { $locked }, but the crate is at { $version }
    .label = out of date
    .help = run `cargo update --workspace`, and commit the lock file
still-unreleased = { $version } is still { $target }
    .label = name the distribution
version-of-a-build = { $version } is the version of a CI build
    .label = not for release
depends-on-git = { $name } depends on a git revision of { $dependency }
    .label = not released
depends-on-prerelease = { $name } depends on the prerelease { $requirement } of { $dependency }
    .label = not released
depends-on-path = { $name } depends on { $dependency } by a path with no version
    .label = not released
tag-does-not-match = the tag { $tag } does not match { $name } { $version }
    .label = the tag says { $tagged }
    .help = move the tag to a commit that has its version
checksum-changed = the checksum of { $file } changes under the existing version { $version }
    .label = new content
    .help = add it as a new manifest
exception-unused = no package is at { $version }, so this exception no longer applies
    .label = matches nothing
    .help = remove it
no-package-at-path = there is no package at { $path }
    .label = matches nothing
    .help = correct the path
autorelease-counts-lower = with %autorelease this is { $new }, which is not above { $old }
    .label = counted from the commits
    .help = put `[bump release: { $needed }]` on a line of the commit message
log-ahead-of-spec = the new %changelog entry names { $named }, but the spec's version is { $own }
    .label = ahead of the spec
    .help = raise the spec to { $named }
log-names-other-version = the new %changelog entry names { $named }, but the spec's version is { $own }
    .label = not the spec's version
    .help = write { $own } in the entry
log-repeats-version = the new %changelog entry repeats { $named }; was the bump forgotten?
    .label = as the entry before
members-differ = { $path } is at { $version }, but { $other } is at { $theirs }
    .label = one member
    .help = bring { $other } to { $wanted } too
label-other-member = the other member
member-unreadable = the lockstep member { $path } cannot be read: { $cause }
    .label = named by this setting
product-did-not-rise = { $component } rose to { $version }, but the product's version in { $product } did not
    .label = must rise too

## Settings and names

exception-needs-reason = an exception needs a reason
package-outside = a package must lie inside the repository
product-needs-components = in `[[lockstep]]`, `product` and `components` go together
unknown-key-near = unknown key `{ $written }`; did you mean `{ $nearest }`?
unknown-value-near = unknown value `{ $written }`; did you mean `{ $nearest }`?
unknown-key = unknown key `{ $written }`; the keys are { $known }
unknown-value = unknown value `{ $written }`; the values are { $known }
settings-invalid = { $cause }
settings-are-link = { $path } is a symbolic link, which is not followed; use --config
not-a-file = { $path } is no file
unknown-rule-near = unknown rule `{ $name }`; did you mean `{ $nearest }`?
unknown-rule = unknown rule `{ $name }`; `verlint explain` lists the rules
scheme-misspelt = unknown scheme `{ $name }`; did you mean `{ $nearest }`?
scheme-unknown = unknown scheme `{ $name }`; the schemes are { $all }
scheme-for-other-kind = the settings give { $path } the scheme { $scheme }, which is for another kind of file
needs-repository = this needs a git repository, and the current folder is in none
no-such-package = there is no package `{ $name }` here
no-such-package-near = there is no package `{ $name }` here; did you mean `{ $nearest }`?
several-packages = several packages could be meant: { $paths }; choose one with --package
very-many-packages = several packages could be meant: { $paths } and { $more } more; choose one with --package
no-package-in-commit = the commit holds no debian/changelog, RPM spec, Cargo.toml with a version or RuyiSDK manifest
no-package-here = there is no debian/changelog, RPM spec, Cargo.toml with a version or RuyiSDK manifest here
member-missing = there is no such file
member-without-version = it has no version
member-not-one-version = it must hold one version and nothing else
member-not-json = it is not valid JSON: { $cause }
member-not-valid = { $cause }
submodule-not-fetched = the submodule { $folder } lacks it; run `git submodule update --init`

## Why a package has its scheme

scheme-from-option = --scheme
scheme-from-package = its [[package]] setting
scheme-from-setting = the scheme setting
scheme-from-kind = it is a { $kind }
scheme-from-index = it is in a RuyiSDK index
scheme-from-dist = Release has { -dist } or %autorelease
scheme-without-dist = Release has no dist tag
scheme-from-target = an entry targets { $target }
scheme-from-aim = the next upload goes to { $target }
scheme-from-ubuntu-suffix = { $version } has an Ubuntu suffix
scheme-from-deepin-suffix = { $version } has a deepin suffix
scheme-from-deepin-folder = there is a debian/deepin/ folder
scheme-from-workflow = a workflow uses { $shared }
scheme-from-maintainer = the Maintainer has a deepin address
scheme-without-sign = the changelog has no sign of Ubuntu or deepin

## Remarks and refusals of the commands

nothing-to-check = there is nothing to check: no debian/changelog, RPM spec, Cargo.toml with a version or RuyiSDK manifest
range-has-three-dots = `{ $range }` has three dots; audit takes REV or BASE..REV
in-commit = in commit { $commit }
audit-cut-short = the audit ends at { $commit }, because this clone is shallow; run `git fetch --unshallow --tags`
package-not-in-range = no commit in the range touches a package `{ $name }`
branches-unknown = git knows no branch { $names }; check the spelling, or fetch it
needs-two-branches = an upgrade path needs two release branches; name them, oldest first, here or as `branches` in verlint.toml
no-version-on-branch = { $path } on { $branch } has no version that can be worked out
branches-hold-no-package = these branches hold no package to compare: { $names }
judged-as-they-stand = there is no earlier commit to compare with, so the packages are judged as they stand
last-commit-judged = nothing is staged, so the last commit is judged
not-a-repository = this is not a git repository; `verlint show` and `verlint verify` work without one
needs-scheme = this needs --scheme, one of { $all }
cannot-enter = cannot enter { $path }
cannot-write-output = cannot write to standard output
cannot-read-input = cannot read standard input
on-line = line { $number }
date-invalid = it must be a date of the form YYYY-MM-DD
not-a-version = `{ $typed }` is no { $scheme } version: { $cause }
not-a-version-near = `{ $typed }` is no { $scheme } version: { $cause }; did you mean { $meant }?
compare-takes-two = `compare` takes two versions, with or without an operator between them
versions-have-no-order = these versions have no order
no-operator = `{ $word }` is no operator; use lt, le, eq, ne, ge or gt
compared-equal = { $a } = { $b } (no part that counts differs)
compared = { $a } { $sign } { $b } ({ $part } decides)
version-is-right = { $version } is a right { $scheme } version.
build-version-invalid = { $version } is no valid version; check --dist
not-in-work-tree = the work tree has no { $path }
rebuild-not-in-git = deepin's `+rbN` never goes into git; the build gets it from `verlint ci-version --rebuild N`
autorelease-needs-no-edit = no file needs to change: %autorelease counts the next commit, even an empty one
wrote-files = wrote { $paths }
wrote-copy = wrote { $paths }; it is a copy, so update its files and checksums
wrote-version = wrote { $version } to { $path }
file-exists = { $path } exists already
first-release-needs-target = a first release needs its distribution: add --target
nobody-to-sign = there is nobody to sign the entry; set DEBFULLNAME and DEBEMAIL, or git's user.name and user.email
no-version-to-allow = { $path } has no known version to make an exception for; set the rule to "off" in verlint.toml
recorded-exception = allowed { $rule } for { $versions } in { $path }, and staged that
write-leaves-repository = a symbolic link leads it out of the repository
write-through-link = it is a symbolic link
write-read-only = it is read-only
write-overtaken = it is not as it was when it was read
cannot-write-nothing-changed = cannot write { $path }, so nothing was changed
cannot-write = cannot write { $path }
cannot-put-back = { $cause }; and { $path } could not be put back
nothing-changed = nothing was changed
own-path-unknown = cannot tell where verlint itself is
cannot-create = cannot create { $path }
cannot-remove = cannot remove { $path }
two-earlier-hooks = { $hook } and { $kept } both exist and differ; keep one, and install again
hook-installed = installed { $hook }
hook-installed-before = installed { $hook }; the earlier hook still runs, from { $kept }
hook-removed = removed { $hook }
hook-restored = restored the earlier { $hook }
no-hook-installed = no hook of verlint's is in { $folder }
cannot-lock = cannot lock { $path } against other writers
message-has-no-place = { $path } keeps no log, so the message is not written; put it in the commit
entry-needs-message = the entry would be released without saying what changed; add -m TEXT
distribution-unreadable = dpkg cannot read `{ $name }` as a distribution; it takes letters, digits and `+-.`, with a space between two
series-name-unknown = the code name of { $series } is not known here; give it with --target
draft-refused = nothing was written, because the check would refuse the result: { $cause }
dist-is-for-specs = --dist is for RPM specs, and { $path } is none
build-of-other-upstream = { $version } counts on from the base, so with it the build would look for another tarball than { $upstream }'s; leave out --base or --write

## Reports

title-findings = Findings
title-by-rule = By rule
title-packages = Packages
title-branches = Branches
title-timeline = Timeline
title-notices = Notices
column-finding = Finding
column-where = Where
column-wrong = What is wrong
column-remedy = Remedy
column-package = Package
column-scheme = Scheme
column-old = Old version
column-new = New version
column-date = Date
column-commit = Commit
column-notice = Notice
column-version = Version
column-upstream = Upstream
column-path = Path
column-reason = Why this scheme
column-branch = Branch
column-rule = Rule
column-errors = Errors
column-warnings = Warnings
column-notes = Notes
cell-unknown = unknown
level-note = note
level-warning = warning
level-error = error
lead-in-commit = { $lead } in { $commit }
unshipped-untagged = { $old } has no release tag, so it seems not to have shipped
unshipped-private = the package is not published, and { $old } has no tag
unshipped-until-later = { $old } was not released until later
unshipped-not-merged = { $old } was never pushed to a default or release branch
moves-series = this upload moves from { $from } to { $to }
hidden-by-plain = it can still be asked for by name, but { $plain } hides it
harm-if-shipped = { $reason }; but a system that does have { $old } would never get this version
allowed-for-this-run = allowed for this run
allowed-because = allowed: { $reason }
right-form-sorts-lower = the right form would sort lower, so change to it with the next upstream version
either-or = { $first } or { $second }
use-version = use { $versions }
use-and-help = { $versions }; { $help }
checked-commits = { $commits ->
        [one] 1 commit
       *[other] { $commits } commits
    }, { $touching } with a change to a package
checked-branches = { checked-packages } on { $branches } branches
checked-packages = { $packages ->
        [one] 1 package
       *[other] { $packages } packages
    }
totals = Checked { $scope }: { $errors ->
        [one] 1 error
       *[other] { $errors } errors
    }, { $warnings ->
        [one] 1 warning
       *[other] { $warnings } warnings
    }.
rows-left-out = { $rows ->
        [one] 1 row
       *[other] { $rows } rows
    } left out for lack of room; the log has every finding.
see-explain = `verlint explain { $rule }` says more, and how to make an exception.
page-summary = { $summary }.
    Otherwise { $harm }.
page-setup = In a new repository:
page-bad = Bad:
page-good = Good:
page-exception = To make an exception for one version:
read-as = { $version }, read as { $scheme }:
record-if-unbuilt = if { $old } was never built, record that with `verlint allow { $rule } --reason TEXT`
help-or-use = { $help }; otherwise { $versions }
see-fix = `{ $command }` writes the right version; then commit again.

## The Action

ref-deleted = a ref was deleted, so there is nothing to check
comment-not-written = the pull request comment was not written: { $cause }
event-has-no-base = a { $event } event has no base, so the packages are judged as they stand
branch-is-unrelated = this branch has no commit in common with { $default }, so the packages are judged as they stand

## Vendors

vendor-suffix-missing = { $new } goes to { $target } without the suffix `{ $suffix }`
    .label = a number that belongs to the parent
suffix-needs-counter = the vendor's suffix `{ $suffix }` must have `{"{n}"}` in it, once
suffix-invalid = the vendor's suffix `{ $suffix }` makes versions such as { $version }, which is not valid: { $cause }
suffix-out-of-order = the vendor's suffix `{ $suffix }` makes versions such as { $version }, which do not rise between the parent's 1.0-1 and 1.0-2
suffix-needs-target = the vendor's suffix `{ $suffix }` names a series: add --target, as in `--target noble`
means-vendor = a vendor's change to { $base }
means-vendor-below = a vendor's build, which sorts below { $base }
means-parents-update = the parent's stable update that it holds
