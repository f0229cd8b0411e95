# The app as users start it, with one addition: it answers a numbered mark from the browser once
# all that came before the mark has been computed and sent.

# On a busy machine even short work is slow, and a test need not wait long for uploads to go.
options(ctwedge.app_patience = 10, ctwedge.app_reload = 8)

app <- ctwedge::sw_app()
find_server <- app$serverFuncSource
app$serverFuncSource <- function() {
  server <- find_server()
  function(input, output, session) {
    server(input, output, session)
    shiny::observeEvent(input$mark, {
      mark <- input$mark
      session$onFlushed(function() session$sendCustomMessage("mark", mark))
    })
  }
}
shiny::runApp(app)
