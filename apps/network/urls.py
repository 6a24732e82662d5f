from django.urls import path

from apps.network import tie_views, views

urlpatterns = [
    path("network/", views.faults, name="faults"),
    path("network/workbook/tie/", tie_views.tie_element, name="workbook-tie"),
]
