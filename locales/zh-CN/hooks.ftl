# git 钩子。

## 安装

hook-installed-in-framework = 已安装 { $hook }，由 { $tool } 自己的钩子调用
hook-left-to-framework = 未改动 { $hook }：它属于 { $tool }，而 { $settings } 中已有 verlint
hook-framework-settings = `{ $tool } install -f` 会删掉它。要保留这项检查并与团队共用，请把以下内容加到 .pre-commit-config.yaml 的 `repos:` 下：
hook-given-back = 已把 { $hook } 交还给 { $tool }
hook-copy-removed = 已移除 { $hook }，它是 { $tool } 钩子的多余副本
hook-two-frameworks = { $hook } 和 { $legacy } 都是钩子框架的脚本，会互相调用；请执行 `{ $tool } install -f`，再重新安装

## 推送

push-needs-input = --push 从标准输入读取 git 传给 pre-push 或 pre-receive 钩子的引用；手动检查分支请用 --base
push-input-unreadable = 无法从标准输入读取推送的引用
push-line-unknown = `{ $line }` 不是 git 传给 pre-push 或 pre-receive 钩子的内容
push-branch = 分支 { $name }
push-tag = 标签 { $name }
push-first = { $pushed } 与远程已知的内容没有共同的提交，因此只按现状检查其中的软件包
push-tip-not-fetched = 远程的{ $pushed } 位于 { $commit }，本地还没有这个提交，无法与它比较；请执行 `git fetch`
push-tag-moved = { $pushed } 将从 { $commit } 移走；已获取它的人仍会留着旧的发布
push-refused = { $pushed }（{ $commit }）被拒绝：{ $rules }
push-warned = { $pushed }（{ $commit }）有警告：{ $rules }
push-not-checked = 无法检查{ $pushed }
push-incomplete = 部分内容无法检查，因此拒绝这次推送

## 没有仓库时

option-needs-repository = 这里不是 git 仓库，而 { $option } 需要仓库；不带选项的 `verlint check` 则不需要
fix-needs-repository = 这里不是 git 仓库，而 --fix 需要仓库；`verlint check` 会给出应写入的版本号
folder-has-no-package = 这里不是 git 仓库，当前目录及其子目录中也没有软件包
folder-has-no-history = 这里不是 git 仓库，因此只按现状检查软件包
