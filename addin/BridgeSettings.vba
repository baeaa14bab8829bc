
' What follows is Claustro's. It takes the place of xlwings' own GetConfig and ShowError.

' Settings are fixed when the add-in is built. No sheet and no file is consulted.
Private Function GetConfig(ByVal configKey As String, Optional ByVal fallback As Variant = "") As Variant
    Select Case configKey
        Case "INTERPRETER_WIN"
            GetConfig = $windows_interpreter
        Case "INTERPRETER_MAC"
            GetConfig = $mac_interpreter
        Case Else
            GetConfig = fallback
    End Select
End Function

' Python reports its own failures, so this is reached only when it could not start.
Public Sub ShowError(ByVal FileName As String, Optional ByVal Message As String = "")
    MsgBox "Claustro no pudo arrancar. Cierre Excel y abra «Comprobar», en la carpeta de su instalador.", vbCritical, "Claustro"
End Sub
