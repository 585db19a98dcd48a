# A GitHub Actions job for a repository that holds this folder. Save it as .github/workflows/codes.yml,
# and set the repository variable STABCAS_URL to the git URL that you install stabcas from.
name: codes
on: [push, pull_request]
jobs:
  certify:
    runs-on: ubuntu-latest
    steps:
      - uses: actions/checkout@v4
      - uses: actions/setup-python@v5
        with:
          python-version: "3.12"
      - run: pip install pytest "git+$STABCAS_URL"
        env:
          STABCAS_URL: ${{ vars.STABCAS_URL }}
      - run: pytest test_codes.py
      - name: Write and check a certificate for each code
        run: |
          mkdir certificates
          for code in codes/*.toml; do
            certificate="certificates/$(basename "$code" .toml).json"
            stabcas certify "$code" -o "$certificate"
            stabcas check "$certificate" --replay
          done
      - uses: actions/upload-artifact@v4
        with:
          name: certificates
          path: certificates
