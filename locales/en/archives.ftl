# What archives hold, and how asking them can fail.

## Rules

rule-version-published = A new version is not one that an archive has already
    .harm = the archive would refuse the upload, or keep the package that it has
    .advice = File names have no epoch, and a crate's has no build metadata, so these make no version new. A withdrawn version stays taken. A release tag marks an upload as the package's own.
rule-upload-not-in-changelog = The changelog has the last upload to the target's suite
    .harm = the changes of that upload would be undone for everyone who has them
    .advice = Import the upload with its entry, for example with `gbp import-dsc`. It is often a non-maintainer upload or a security update.

## Findings

published-already = { $old } is published already in { $place }
    .label = taken
    .help = if that upload is this very commit, tag the commit with its version, and push the tag too
published-and-withdrawn = { $old } is withdrawn, but stays taken in { $place }
    .label = taken
published-with-same-files = { $new } has the same file names as { $old } in { $place }
    .label = taken
upload-lost = the changelog lacks { $old }, which is published in { $place }
    .label = would replace it
    .help = import the changes of { $old }, with its entry
above-newer-suite = { $new } is above { $lower }, which a newer release has in { $place }
    .label = above a newer release
    .help = upload a higher version to the newer release first
release-in-archive = { $version } in { $place }
label-in-archive = published
unshipped-not-published = the archives hold nothing as high as { $old }, so it seems not to have shipped
archive-has-other-upstream = { $release } is of another upstream version than this repository's; import it first, or give the version to go to with --to
place-archive = { $archive }
place-suite = { $suite } of { $archive }
place-as-of = { $place } (as of { $age })
age-minutes = { $count ->
        [0] under a minute ago
        [one] a minute ago
       *[other] { $count } minutes ago
    }
age-hours = { $count } hours ago
age-days = { $count } days ago

## The table of `published`

cell-here = this repository
cell-only-here = this repository; no version is published
cell-withdrawn = { $place } (withdrawn)
cell-vanished = { $place } (vanished)

## Settings and options

archive-needs-url = this archive needs a `url`: its address, or a folder
archive-needs-suites = an apt archive needs `suites`, oldest first; that of a flat repository is "./"
archive-key-is-apts = `{ $key }` is only for the kinds "apt" and "apt-lists"
archive-name-invalid = "{ $name }" is no name of a suite or a component
archive-url-invalid = this archive's `url` is no address: { $cause }; give only the address there, and any suites in `suites`
archive-url-lacks-protocol = this archive's `url` looks like an address, but does not start with https:// or http://; if it is a folder, start it with ./
archive-url-has-variable = write dnf's variables out
archive-url-has-query = it must name a folder, with no `?` or `#`
archive-url-login-unescaped = in a login write %2F for `/`, %3F for `?` and %23 for `#`; in the path write %40 for `@`
archive-url-not-local = `file:` needs a whole path, as in file:///srv/repository
archive-url-other-scheme = it must start with https://, http:// or file://
archive-package-unknown = `package` in [[archive]]: { $error }
no-archive-named = the settings name no archive to ask; add an [[archive]] with its `kind` and `url` to verlint.toml
archives-cover-nothing = no archive was asked, because no [[archive]] in the settings is for a package here
archives-need-repository = --from reads no repository, so it cannot go with --online or --published
timeout-invalid = { $name } must be a number of seconds from 1 to 900, not "{ $value }"
proxy-invalid = { $name } does not hold the address of an HTTP proxy

## Another tool's list

list-line-invalid = { $list }, line { $line }: "{ $text }" is neither a version of this package nor a row of rmadison's table; of Koji's table, give only the first column of this package's rows
list-needs-one-package = the list of published versions does not say which package they belong to
list-suite-unknown = { $list } has the suite { $suite }, which verlint does not know; its versions count as published, but where it lies in the upgrade path is not certain
list-hides-epoch = { $list } names builds without their epochs; a higher one is taken to have this package's, but may date from before it
list-empty = the list of published versions is empty, which is also what a tool prints when it fails

## No sound answer

archive-no-answer = no sound answer from { $address }
archive-status = the server says { $status }
archive-redirected = { $why }, after a redirect to { $site }
archive-busy = { $why }, and asks for a wait of { $seconds } s; try again then
archive-wants-login = { $why }; if the archive is private, put its login in VERLINT_ARCHIVE_AUTH or in apt's auth.conf; if it is there, check the password, and for plain HTTP write `machine http://HOST`
archive-file-missing = there is no such file
archive-unreachable = the connection failed
archive-no-tls = no secure connection could be agreed on; the server may not speak HTTPS on that port
certificate-untrusted = this system does not trust the server's certificate; SSL_CERT_FILE can name its authority
certificate-out-of-date = the server's certificate has expired, or is not valid yet
certificate-of-other-host = the server's certificate is for another host
archive-cut-short = the download was cut short
archive-timed-out = timed out; VERLINT_TIMEOUT sets how long a server may be silent, now { $seconds } s
archive-redirect-unsafe = the server redirects to no address, or to one that is not HTTPS
archive-redirects-endless = the server redirects without end
archive-not-remembered = cannot write to { $path }
archive-forgotten = the hook will not know the archives' answers: { $what }: { $cause }
archive-settings-changed = an [[archive]] has changed since it was asked, so published versions may be missed; run `verlint published`
archive-memory-damaged = an archive's remembered answer cannot be read, so published versions may be missed; run `verlint published`
archive-version-vanished = { $name } { $versions } has vanished from { $place }, where it was published, and stays taken; if it was removed for good, delete .git/verlint
archive-version-forgotten = { $name } { $versions } was published in { $place }, but is not in what the settings name now, and no longer counts as taken
index-checksum-wrong = the file does not have the checksum that the archive states; a mirror that is being updated may be right in a few minutes
index-unreadable = the index cannot be read
index-damaged = the packed data is damaged or ends too early
index-not-served = { $why }, though Release lists it; if this mirror has only some components, name them in `components`
index-too-big = an index unpacks to more than the limit of { $most } MiB
index-too-dense = an index unpacks to more than the limit of { $most } times its size
index-window-too-big = unpacking it needs more than the memory limit of { $most } MiB
index-part-too-big = a line or an answer is longer than the limit of { $most } MiB
index-entry-too-big = a package's entry is longer than the limit of { $most } MiB
index-field-too-big = a name or a version is longer than the limit of { $most } bytes
index-names-too-big = the names and versions take more than the limit of { $most } MiB
index-too-many = it has more entries than the limit of { $most }
index-too-many-versions = one package has more versions than the limit of { $most }
index-entry-incomplete = an entry has no package name or no version
release-file-invalid = this is no whole Release file with SHA-256 or SHA-512 checksums
release-file-expired = it expired on { $date }, so the archive may have newer versions; use a mirror that is kept up to date
release-file-date-invalid = its Valid-Until, "{ $date }", is no date
release-file-too-many = it lists more indexes than the limit of { $most }
release-file-lists-no-index = it lists neither Sources nor Packages
component-unknown = the suite has no component "{ $name }", but only: { $known }
flat-repository-missing = { $folder } has no Release, Sources or Packages file
apt-lists-unavailable = `apt-get indextargets` failed
apt-lists-lack-suite = apt has no list for the suite { $suite }; add it to apt's sources, and run `apt-get update`
apt-lists-empty = apt has no lists that fit this [[archive]]; run `apt-get update`
rpm-metadata-invalid = this is no whole <{ $root }> document
repomd-names-no-primary = it names no primary file within the repository
repomd-hash-weak = it gives no SHA-2 checksum of the primary file
crate-name-invalid = no registry takes a crate named "{ $name }"
cargo-config-unreadable = cargo's configuration cannot be read; `cargo metadata` says why
registry-file-invalid = this is no file of a sparse registry
registry-wants-token = { $why }; the registry needs a valid token in { $variable }
registry-wants-name = { $why }; a token is sent only if CARGO_REGISTRIES_NAME_INDEX or cargo's configuration has this address, and CARGO_REGISTRIES_NAME_TOKEN the token
registry-without-address = cargo's configuration has no address for the registry { $name }; give the [[archive]] the `url` of its sparse index
registry-not-sparse = the registry { $name } has no sparse index in cargo's configuration; give the [[archive]] the `url` of one
index-ends-in-a-line = the index ends in the middle of a line, so it was cut short
