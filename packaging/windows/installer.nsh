; electron-builder's `protocols` has no effect on an NSIS installer.
!macro customInstall
  WriteRegStr SHCTX "Software\Classes\parlor" "" "URL:Parlor invite"
  WriteRegStr SHCTX "Software\Classes\parlor" "URL Protocol" ""
  WriteRegStr SHCTX "Software\Classes\parlor\DefaultIcon" "" "$INSTDIR\${APP_EXECUTABLE_FILENAME},0"
  ; After `--`, nothing in a link can be taken for a flag.
  WriteRegStr SHCTX "Software\Classes\parlor\shell\open\command" "" '"$INSTDIR\${APP_EXECUTABLE_FILENAME}" -- "%1"'
!macroend

!macro customUnInstall
  ; An update runs the old uninstaller first, and start at login must outlive that.
  ${ifNot} ${isUpdated}
    DeleteRegKey SHCTX "Software\Classes\parlor"
    DeleteRegValue HKCU "Software\Microsoft\Windows\CurrentVersion\Run" "${APP_ID}"
  ${endIf}
!macroend
