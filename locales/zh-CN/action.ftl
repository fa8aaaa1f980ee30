# GitHub Action。
