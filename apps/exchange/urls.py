from django.urls import path

from apps.exchange import fund_views, network_views, table_views, views
from apps.exchange.filling.views import fill_register

urlpatterns = [
    path("exchange/", views.exchange, name="exchange"),
    path("exchange/project.json", views.export, name="export"),
    path("exchange/tables/", table_views.tables, name="tables"),
    path("exchange/tables/<int:pk>/", table_views.preview, name="table-import"),
    path("exchange/tables/<slug:key>.xlsx", table_views.export, name="table-export"),
    path(
        "exchange/templates/<slug:key>.xlsx", table_views.export, {"is_template": True}, name="table-template"
    ),
    path("revisions/<int:pk>/project.json", views.export, name="export-revision"),
    path("network/workbook/", network_views.workbook, name="workbook"),
    path("network/workbook/fill/", fill_register, name="workbook-fill"),
    path("network/workbook/<int:pk>/", network_views.workbook_preview, name="workbook-preview"),
    path("network/fund/", fund_views.fund, name="fund"),
    path("network/fund/<int:pk>/", fund_views.fund_preview, name="fund-preview"),
]
