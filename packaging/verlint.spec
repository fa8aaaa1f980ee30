# Packs a binary that is already built. scripts/build-rpm.sh lays out the sources.

# The binary is stripped, and may be for another architecture than the tools that would do it again.
%global debug_package %{nil}
%global __os_install_post %{nil}
%global _build_id_links none

Name:           verlint
Version:        0.1.0
Release:        1%{?dist}
Summary:        Stops a wrong package version before it is committed
License:        MIT OR Apache-2.0
Requires:       git-core

%description
verlint checks the versions in debian/changelog, RPM spec files, Cargo.toml
and RuyiSDK manifests against the previous commit and against the scheme of
their distribution, and says which version is right.

%install
mkdir -p %{buildroot}
cp -a %{_sourcedir}/usr %{buildroot}

%files
%{_bindir}/verlint
%{_mandir}/man1/verlint.1.gz
%dir %{_datadir}/licenses/verlint
%license %{_datadir}/licenses/verlint/LICENSE-*
%{_datadir}/bash-completion/completions/verlint
%{_datadir}/fish/vendor_completions.d/verlint.fish
%{_datadir}/zsh/site-functions/_verlint

%changelog
* Fri Dec 25 2026 The verlint maintainers <maintainers@verlint.invalid> - 0.1.0-1
- First release
