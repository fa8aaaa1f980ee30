# git 钩子。
